// The section of an endless rod in a winding, in mm.
DefineConstant[quadrilaterals = 0];
r[] = {0, 20, 25, 30, 40};
For i In {0:4}
  Point(1 + i) = {r[i], 0, 0}; Point(11 + i) = {r[i], 10, 0}; Line(1 + i) = {1 + i, 11 + i};
EndFor
For i In {1:4}
  Line(10 + i) = {i, i + 1}; Line(20 + i) = {10 + i, 11 + i};
  Curve Loop(i) = {10 + i, i + 1, -20 - i, -i}; Plane Surface(i) = {i};
EndFor
Transfinite Curve{:} = 2; Transfinite Surface{:};
Mesh.RecombineAll = quadrilaterals;
Physical Surface("the rod", 1) = {1}; Physical Surface("the winding", 2) = {3}; Physical Surface("air", 3) = {2, 4};
Physical Curve("outer sides", 4) = {5, 11:14, 21:24};
