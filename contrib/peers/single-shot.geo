// prm/single-shot.prm for GetDP: upper half of the r-z plane. All cell counts grow in proportion to n.
// The bar's skin is a layer of flat quadrangles that is as deep as the field reaches; its core carries heat alone.
DefineConstant[n = 1];
mm = 1e-3; R = 15*mm; L = 30*mm; r0 = 17*mm; r1 = 25*mm; Lc = 6*mm; far = 0.4;

// Stations along the surface, from the mirror plane round the corner to the axis, the layer's depth there, and the cells between them.
r[] = {R, R, R, R, R, R, 0};
z[] = {0, 4*mm, 7*mm, 10*mm, 15*mm, L, L};
depth[] = {3.4*mm, 3.1*mm, 2.3*mm, 1.2*mm, 0.6*mm, 0.3*mm, 0.2*mm};
cells[] = {6, 4, 2, 1, 2, 1};
For i In {0:6}
  Point(10 + i) = {r[i], z[i], 0}; Point(20 + i) = {r[i] - (i < 6)*depth[i], z[i] - (i > 4)*depth[i], 0};
  Line(30 + i) = {10 + i, 20 + i};
  Transfinite Curve{30 + i} = Round(10*n) + 1 Using Progression 3^(1/(10*n));
EndFor
For i In {0:5}
  Line(10 + i) = {10 + i, 11 + i}; Line(20 + i) = {20 + i, 21 + i};
  Transfinite Curve{10 + i, 20 + i} = Round(cells[i]*n) + 1;
  Curve Loop(10 + i) = {10 + i, 31 + i, -(20 + i), -(30 + i)}; Plane Surface(10 + i) = {10 + i};
EndFor
Point(1) = {0, 0, 0}; Line(1) = {1, 20}; Line(2) = {26, 1};
Transfinite Curve{-1} = Round(5*n) + 1 Using Progression 8^(1/(5*n));
Transfinite Curve{2} = Round(3*n) + 1;
Curve Loop(1) = {1, 20:25, 2}; Plane Surface(1) = {1};

// The turn, graded towards its faces.
Point(40) = {r0, 0, 0}; Point(41) = {r1, 0, 0}; Point(42) = {r1, Lc, 0}; Point(43) = {r0, Lc, 0};
Line(40) = {40, 41}; Line(41) = {41, 42}; Line(42) = {42, 43}; Line(43) = {43, 40};
Transfinite Curve{40, 42} = Round(7*n) + 1 Using Bump 0.07;
Transfinite Curve{-41, 43} = Round(4*n) + 1 Using Progression 20^(1/(4*n));
Curve Loop(2) = {40:43}; Plane Surface(2) = {2};
Transfinite Surface{2, 10:15}; Recombine Surface{2, 10:15};

Point(50) = {far, 0, 0}; Point(51) = {0, far, 0};
Line(50) = {10, 40}; Line(51) = {41, 50}; Circle(52) = {50, 1, 51}; Line(53) = {51, 16};
Curve Loop(3) = {50, -43, -42, -41, 51, 52, 53, -15:-10}; Plane Surface(3) = {3};
Field[1] = MathEval; Field[1].F = Sprintf("(0.0015 + 0.6*Sqrt((x - 0.016)^2 + (y - 0.005)^2))/%g", n);
Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0; Mesh.MeshSizeFromPoints = 0;

Physical Surface("core", 1) = {1}; Physical Surface("turn", 2) = {2}; Physical Surface("air", 3) = {3};
Physical Surface("skin", 4) = {10:15}; Physical Curve("no field", 5) = {20:25, 36, 52, 53};
