// prm/billet.prm in GetDP, with temperatures in C. It is of second order in space, and in time by BDF2 after one Euler step.
// The coefficients are taken at the extrapolated temperature, so a step needs one field and one heat solve.
DefineConstant[dt = 1, end = 60, f = 1e4, NI = 5000, R = 0.02, L = 0.05, r0 = 0.026, r1 = 0.036, Lc = 0.033];
Group { Billet = Region[1]; Coil = Region[2]; Dom = Region[{1,2,3}]; Edge = Region[4]; Wall = Region[5]; Hot = Region[{1,5}]; }
Function {
  w = 2*Pi*f; nu = 1/(4e-7*Pi); js = NI*Sqrt[2]/((r1-r0)*2*Lc);
  sigma[] = 1/(7.2e-7 + 5.5e-10*($1-20)); k[] = 14.5 + 0.0135*$1; rhocp[] = 7900*(480 + 0.16*$1);
  film[] = 10 + 0.7*5.670374e-8*(($1+273.15)^2 + 293.15^2)*($1+273.15+293.15);
  bdf[] = $Time > 1.5*dt ? 0.5 : 0;
}
Jacobian { { Name V; Case { { Region Wall; Jacobian SurAxi; } { Region All; Jacobian VolAxi; } } } }
Integration { { Name I; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 6; } { GeoElement Line; NumberOfPoints 3; } } } } } }
Constraint { { Name zero; Case { { Region Edge; Value 0; } } } { Name start; Case { { Region Billet; Type Init; Value 20; } } } }
FunctionSpace {
  { Name A; Type Form0; BasisFunction {
      { Name s; NameOfCoef a; Function BF_Node; Support Dom; Entity NodesOf[All]; }
      { Name t; NameOfCoef b; Function BF_Node_2E; Support Dom; Entity EdgesOf[All, Not Edge]; } }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint zero; } } }
  { Name T; Type Form0; BasisFunction {
      { Name s; NameOfCoef a; Function BF_Node; Support Hot; Entity NodesOf[All]; }
      { Name t; NameOfCoef b; Function BF_Node_2E; Support Hot; Entity EdgesOf[All]; } }
    Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint start; } } } }
Formulation {
  { Name Field; Type FemEquation; Quantity { { Name a; Type Local; NameOfSpace A; } { Name T; Type Local; NameOfSpace T; } }
    Equation {
      Galerkin { [nu*Dof{d a}, {d a}]; In Dom; Jacobian V; Integration I; }
      Galerkin { [nu/X[]*Vector[1,0,0]*Dof{a}, {d a}]; In Dom; Jacobian V; Integration I; }
      Galerkin { [nu/X[]*Vector[1,0,0]*Dof{d a}, {a}]; In Dom; Jacobian V; Integration I; }
      Galerkin { [nu/X[]^2*Dof{a}, {a}]; In Dom; Jacobian V; Integration I; }
      Galerkin { DtDof[sigma[<T>[2*{T} - {T}[1]]]*Dof{a}, {a}]; In Billet; Jacobian V; Integration I; }
      Galerkin { [-js, {a}]; In Coil; Jacobian V; Integration I; } } }
  { Name Heat; Type FemEquation; Quantity { { Name T; Type Local; NameOfSpace T; } { Name a; Type Local; NameOfSpace A; } }
    Equation {
      Galerkin { [k[{T}]*Dof{d T}, {d T}]; In Billet; Jacobian V; Integration I; }
      Galerkin { [rhocp[{T}]*(1 + bdf[])/dt*Dof{T}, {T}]; In Billet; Jacobian V; Integration I; }
      Galerkin { [-rhocp[{T}]*((1 + 2*bdf[])*{T}[1] - bdf[]*{T}[2])/dt, {T}]; In Billet; Jacobian V; Integration I; }
      Galerkin { [-0.5*w^2*sigma[{T}]*<a>[SquNorm[{a}]], {T}]; In Billet; Jacobian V; Integration I; }
      Galerkin { [film[{T}]*Dof{T}, {T}]; In Wall; Jacobian V; Integration I; }
      Galerkin { [-film[{T}]*20, {T}]; In Wall; Jacobian V; Integration I; } } } }
Resolution { { Name R;
  System { { Name A; NameOfFormulation Field; Type ComplexValue; Frequency f; } { Name T; NameOfFormulation Heat; } }
  Operation { SetExtrapolationOrder[1]; SetTime[-dt]; InitSolution[T]; SetTime[0]; InitSolution[T];
    TimeLoopTheta[0, end, dt, 1] { Generate[A]; Solve[A]; Generate[T]; Solve[T]; } } } }
PostProcessing { { Name P; NameOfFormulation Heat; Quantity {
  { Name T; Value { Term { [{T}]; In Billet; Jacobian V; } } }
  { Name loss; Value { Integral { [2*Pi*w^2*sigma[{T}]*<a>[SquNorm[{a}]]]; In Billet; Jacobian V; Integration I; } } } } } }
PostOperation { { Name O; NameOfPostProcessing P; LastTimeStepOnly; Operation {
  Print[T, OnPoint{1e-7,1e-7,0}, Format TimeTable, File "result.txt"];
  Print[T, OnPoint{R-1e-7,1e-7,0}, Format TimeTable, File >> "result.txt"];
  Print[T, OnPoint{R-1e-7,L-1e-7,0}, Format TimeTable, File >> "result.txt"];
  Print[loss[Billet], OnGlobal, Format TimeTable, File >> "result.txt"]; } } }
