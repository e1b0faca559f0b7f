// prm/billet.prm for GetDP: upper half of the r-z plane. h is the cell size at the billet's surface.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.002, R = 0.02, L = 0.05, r0 = 0.026, r1 = 0.036, Lc = 0.033];
Rectangle(1) = {0,0,0, R,L}; Rectangle(2) = {r0,0,0, r1-r0,Lc}; Rectangle(3) = {0,0,0, 0.6,0.6};
BooleanFragments{Surface{:}; Delete;}{}
e = 1e-5;
wall[] = Curve In BoundingBox{R-e,-e,-e, R+e,L+e,e}; wall[] += Curve In BoundingBox{-e,L-e,-e, R+e,L+e,e};
edge[] = Abs(CombinedBoundary{Surface{:};}); edge[] -= Curve In BoundingBox{-e,-e,-e, 1,e,e};
Physical Surface("billet",1) = {1}; Physical Surface("coil",2) = {2}; Physical Surface("air",3) = {3};
Physical Curve("edge",4) = edge[]; Physical Curve("wall",5) = wall[];
Field[1] = Distance; Field[1].CurvesList = {wall[]}; Field[1].NumPointsPerCurve = 400;
Field[2] = MathEval; Field[2].F = Sprintf("%g*(1 + F1/0.006)", h);
Background Field = 2; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;
