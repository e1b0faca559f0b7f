// prm/single-shot.prm in GetDP, with temperatures in C. It is of second order in space, and in time by BDF2 after one Euler step.
// The reluctivity follows the fixed point nu <- nu(H = nu |B|), which is fast under saturation. It starts each step from the
// extrapolated H and T, so that one field and one heat solve suffice for a step; the first takes eight field solves.
DefineConstant[steps = 40, end = 1.5, f = 3e4, current = 2500*Sqrt[2]];
Group { Core = Region[1]; Turn = Region[2]; Air = Region[3]; Layer = Region[4]; Edge = Region[5];
  Bar = Region[{Core, Layer}]; Linear = Region[{Turn, Air}]; Quadrangles = Region[{Turn, Layer}]; Dom = Region[{Linear, Layer}]; }
Function {
  // TEAM problem 36 steel (Di Barba et al.), as in prm/data, up to 1300 C.
  resistivity() = {0, 1.77e-7, 100, 2.38e-7, 200, 3.12e-7, 300, 4e-7, 400, 5.1e-7, 500, 6.35e-7, 600, 7.55e-7, 700, 9.5e-7,
    800, 1.11e-6, 900, 1.16e-6, 1000, 1.19e-6, 1100, 1.22e-6, 1200, 1.24e-6, 1400, 1.25e-6};
  conductivity() = {0, 48.1, 100, 48.1, 200, 46.5, 300, 44, 400, 41, 500, 38.5, 600, 36, 700, 31.4, 750, 28.5, 800, 26.7,
    900, 25.9, 1000, 26.7, 1100, 28, 1200, 29.8, 1400, 35};
  heat() = {0, 481.06, 50, 486.09, 100, 494.04, 200, 522.93, 300, 561.03, 400, 599.13, 500, 669.89, 600, 720.13,
    650, 749.86, 700, 808.89, 710, 870.02, 720, 919.84, 730, 1170, 747, 1470, 760, 1620.2, 770, 1699.8, 775, 1660.2,
    780, 1630.7, 785, 1589.7, 787, 1520.7, 790, 1459.7, 800, 1353, 850, 979.4, 900, 766.15, 1000, 658.02, 1100, 655.97,
    1200, 661.93, 1300, 709.69};
  // The integral of the specific heat, at six points between two rows.
  enthalpy() = {0, 0}; sum = 0;
  For i In {0:#heat() - 4:2}
    For j In {1:6}
      width = (heat(i + 2) - heat(i))/6; sum += width*(heat(i + 1) + (j - 0.5)/6*(heat(i + 3) - heat(i + 1)));
      enthalpy() += {heat(i) + j*width, sum};
    EndFor
  EndFor
  // mu0 H / J1 against the peak H, which is nearly a straight line. J1 is the fundamental of J(H sin t).
  mu0 = 4e-7*Pi; inverse() = {0, mu0*500};
  For i In {0:40}
    H = 100*1.4^i; J1 = 0;
    For j In {0.5:39.5}
      s = Sin[j*Pi/80]; J1 += 2*H*s/(H*s + 1000)*s/20;
    EndFor
    inverse() += {H, mu0*H/J1};
  EndFor
  w = 2*Pi*f; dt = end/steps;
  sigma[Layer] = 1/InterpolationLinear[$1]{resistivity()}; sigma[Turn] = 5.8e7;
  k[] = InterpolationLinear[$1]{conductivity()};
  rhocp[] = 7800*InterpolationLinear[$1]{heat()};
  rhoh[] = 7800*InterpolationLinear[$1]{enthalpy()};
  curie[] = $1 < 767.893 ? 1 - Exp[($1 - 770)/20] : Exp[(763.288 - $1)/2];
  law[] = 1/(mu0*(1 + curie[$2]/InterpolationLinear[$1]{inverse()}));

  // What each quadrature point remembers: the last nu, and H, the extrapolated T and the enthalpy of the step before.
  point[] = 16*ElementNum[] + QuadraturePointIndex[];
  // Of the last step's H, which it keeps.
  ahead[] = ($TimeStep > 3 ? Max[2*$1 - GetVariable[point[]]{$H}, $1/2] : $1) + 0*SetVariable[$1, point[]]{$H};
  // Of |B|.
  strength[] = $solves == 0 ? 3e4 : ahead[GetVariable[point[]]{$nu}*$1];
  nu[] = SetVariable[law[strength[Norm[$1]], $2], point[]]{$nu};

  // The enthalpy at $1, linearised about $2. Later steps take it as it was solved for, so that no energy is lost.
  tangent[] = rhoh[$2] + rhocp[$2]*($1 - $2);
  bdf[] = $TimeStep > 1 ? 0.5 : 0;
  // Of the last step's enthalpy, which it keeps.
  history[] = (bdf[] ? bdf[]*GetVariable[point[]]{$h} : 0) - (1 + 2*bdf[])*SetVariable[$1, point[]]{$h};
  // The known part of BDF2's difference, of the extrapolated and the last T.
  known[] = history[tangent[$2, bdf[] ? GetVariable[point[]]{$T} : $2]] + (1 + bdf[])*tangent[0, SetVariable[$1, point[]]{$T}];
}
Jacobian { { Name V; Case { { Region All; Jacobian VolAxi; } } } }
// Reduced integration of the reluctivity: with 3 x 3 points the cells that the Curie front crosses are too stiff.
Integration {
  { Name I; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 6; } { GeoElement Quadrangle; NumberOfPoints 7; } } } } }
  { Name Full; Case { { Type GaussLegendre; Case { { GeoElement Quadrangle; NumberOfPoints 9; } } } } }
  { Name Reduced; Case { { Type GaussLegendre; Case { { GeoElement Quadrangle; NumberOfPoints 4; } } } } } }
Constraint { { Name zero; Case { { Region Edge; Value 0; } } } { Name drive; Case { { Region Turn; Value current/2; } } }
  { Name start; Case { { Region Bar; Type Init; Value 20; } } } }
FunctionSpace {
  { Name A; Type Form1P; BasisFunction {
      { Name s; NameOfCoef a; Function BF_PerpendicularEdge; Support Dom; Entity NodesOf[All]; }
      { Name t; NameOfCoef b; Function BF_PerpendicularEdge_2E; Support Dom; Entity EdgesOf[All, Not Edge]; }
      { Name u; NameOfCoef c; Function BF_PerpendicularEdge_2F; Support Quadrangles; Entity FacetsOf[All]; } }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint zero; } } }
  { Name U; Type Form1P; BasisFunction { { Name s; NameOfCoef u; Function BF_RegionZ; Support Turn; Entity Turn; } }
    GlobalQuantity { { Name U; Type AliasOf; NameOfCoef u; } { Name I; Type AssociatedWith; NameOfCoef u; } }
    Constraint { { NameOfCoef I; EntityType Region; NameOfConstraint drive; } } }
  { Name T; Type Form0; BasisFunction {
      { Name s; NameOfCoef a; Function BF_Node; Support Bar; Entity NodesOf[All]; }
      { Name t; NameOfCoef b; Function BF_Node_2E; Support Bar; Entity EdgesOf[All]; }
      { Name u; NameOfCoef c; Function BF_Node_2F; Support Layer; Entity FacetsOf[All]; } }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint start; } } } }
Formulation {
  { Name Field; Type FemEquation;
    Quantity { { Name a; Type Local; NameOfSpace A; } { Name T; Type Local; NameOfSpace T; } { Name u; Type Local; NameOfSpace U; }
      { Name U; Type Global; NameOfSpace U[U]; } { Name I; Type Global; NameOfSpace U[I]; } }
    Equation {
      Galerkin { [nu[{d a}, <T>[2*{T} - {T}[1]]]*Dof{d a}, {d a}]; In Layer; Jacobian V; Integration Reduced; }
      Galerkin { DtDof[sigma[<T>[2*{T} - {T}[1]]]*Dof{a}, {a}]; In Layer; Jacobian V; Integration Full; }
      Galerkin { [1/mu0*Dof{d a}, {d a}]; In Linear; Jacobian V; Integration I; }
      Galerkin { DtDof[sigma[]*Dof{a}, {a}]; In Turn; Jacobian V; Integration I; }
      Galerkin { [sigma[]*Dof{u}, {a}]; In Turn; Jacobian V; Integration I; }
      Galerkin { DtDof[sigma[]*Dof{a}, {u}]; In Turn; Jacobian V; Integration I; }
      Galerkin { [sigma[]*Dof{u}, {u}]; In Turn; Jacobian V; Integration I; }
      GlobalTerm { [Dof{I}, {U}]; In Turn; } } }
  { Name Heat; Type FemEquation; Quantity { { Name T; Type Local; NameOfSpace T; } { Name a; Type Local; NameOfSpace A; } }
    Equation {
      Galerkin { [k[2*{T}[1] - {T}[2]]*Dof{d T}, {d T}]; In Bar; Jacobian V; Integration I; }
      Galerkin { [(1 + bdf[])/dt*rhocp[2*{T}[1] - {T}[2]]*Dof{T}, {T}]; In Bar; Jacobian V; Integration I; }
      Galerkin { [known[2*{T}[1] - {T}[2], {T}[1]]/dt, {T}]; In Bar; Jacobian V; Integration I; }
      Galerkin { [-0.5*w^2*sigma[2*{T}[1] - {T}[2]]*<a>[SquNorm[{a}]], {T}]; In Layer; Jacobian V; Integration Full; } } } }
Resolution { { Name R;
  System { { Name A; NameOfFormulation Field; Type ComplexValue; Frequency f; } { Name T; NameOfFormulation Heat; } }
  Operation { SetGlobalSolverOptions["-pc_factor_mat_solver_type petsc -pc_factor_mat_ordering_type amd"];
    SetExtrapolationOrder[0]; Evaluate[$solves = 0];
    SetTime[-dt]; InitSolution[A]; InitSolution[T]; SetTime[0]; InitSolution[A]; InitSolution[T];
    TimeLoopTheta[0, end - dt/2, dt, 1] {
      While[$solves < $TimeStep + 7] { Generate[A]; Solve[A]; Evaluate[$solves = $solves + 1]; }
      Generate[T]; Solve[T]; } } } }
PostProcessing { { Name P; NameOfFormulation Heat; Quantity { { Name T; Value { Term { [{T}]; In Bar; Jacobian V; } } } } } }
PostOperation { { Name O; NameOfPostProcessing P; LastTimeStepOnly; Operation {
  Print[T, OnPoint{0.015 - 1e-6, 1e-6, 0}, Format TimeTable, File "result.txt"];
  Print[T, OnPoint{0.013, 1e-6, 0}, Format TimeTable, File >> "result.txt"];
  Print[T, OnPoint{0.015 - 1e-6, 0.009, 0}, Format TimeTable, File >> "result.txt"];
  Print[T, OnPoint{0.010, 1e-6, 0}, Format TimeTable, File >> "result.txt"]; } } }
