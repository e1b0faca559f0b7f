// prm/crucible.prm in GetDP, at second order. It writes the powers of the insulation, the crucible and the powder:
//   gmsh -2 -format msh22 crucible.geo && getdp crucible.pro -solve R -pos O && cat result.txt
Group { Felt = Region[1]; Carbon = Region[2]; Powder = Region[3]; Load = Region[{1,2,3}]; Coil = Region[4];
  Dom = Region[{1:5}]; Edge = Region[6]; }
Function { f = 5e4; w = 2*Pi*f; nu = 1/(4e-7*Pi); js = 150/(0.005*0.12); sigma[Felt] = 2e3; sigma[Carbon] = 2e4; sigma[Powder] = 1e4; }
Jacobian { { Name V; Case { { Region All; Jacobian VolAxi; } } } }
Integration { { Name I; Case { { Type Gauss; Case { { GeoElement Triangle; NumberOfPoints 6; } } } } } }
Constraint { { Name zero; Case { { Region Edge; Value 0; } } } }
FunctionSpace { { Name A; Type Form0; BasisFunction {
    { Name s; NameOfCoef a; Function BF_Node; Support Dom; Entity NodesOf[All]; }
    { Name t; NameOfCoef b; Function BF_Node_2E; Support Dom; Entity EdgesOf[All, Not Edge]; } }
  Constraint { { NameOfCoef a; EntityType NodesOf; NameOfConstraint zero; } } } }
Formulation { { Name Field; Type FemEquation; Quantity { { Name a; Type Local; NameOfSpace A; } }
  Equation {
    Galerkin { [nu*Dof{d a}, {d a}]; In Dom; Jacobian V; Integration I; }
    Galerkin { [nu/X[]*Vector[1,0,0]*Dof{a}, {d a}]; In Dom; Jacobian V; Integration I; }
    Galerkin { [nu/X[]*Vector[1,0,0]*Dof{d a}, {a}]; In Dom; Jacobian V; Integration I; }
    Galerkin { [nu/X[]^2*Dof{a}, {a}]; In Dom; Jacobian V; Integration I; }
    Galerkin { DtDof[sigma[]*Dof{a}, {a}]; In Load; Jacobian V; Integration I; }
    Galerkin { [-js, {a}]; In Coil; Jacobian V; Integration I; } } } }
Resolution { { Name R; System { { Name A; NameOfFormulation Field; Type ComplexValue; Frequency f; } }
  Operation { Generate[A]; Solve[A]; } } }
PostProcessing { { Name P; NameOfFormulation Field; Quantity {
  { Name loss; Value { Integral { [Pi*w^2*sigma[]*SquNorm[{a}]]; In Load; Jacobian V; Integration I; } } } } } }
PostOperation { { Name O; NameOfPostProcessing P; Operation {
  Print[loss[Felt], OnGlobal, Format Table, File "result.txt"];
  Print[loss[Carbon], OnGlobal, Format Table, File >> "result.txt"];
  Print[loss[Powder], OnGlobal, Format Table, File >> "result.txt"]; } } }
