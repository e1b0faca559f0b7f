// Half a tooth of a spur gear in a ring inductor, above the gear's middle plane, with the air. The wedge reaches from the
// middle of a tooth, on the x axis, to the middle of the next gap. Lengths are in mm.
SetFactory("OpenCASCADE");
teeth = 24; module = 3; pressure = 20 * Pi / 180; bore = 22; half_face = 8;
coil_inner = 42; coil_outer = 50; half_coil = 6;
air = 250;

wedge = Pi / teeth;
pitch = module * teeth / 2; base = pitch * Cos(pressure); tip = pitch + module; root = pitch - 1.25 * module;

// The plan. Each radius has a point on the x axis (10 + i), one on the wedge's other side (20 + i), and a mesh size.
radius[] = {bore, coil_inner, coil_outer, air}; size[] = {8, 4, 8, 200};
Point(1) = {0, 0, 0, 20};
For i In {0:3}
  Point(10 + i) = {radius[i], 0, 0, size[i]};
  Point(20 + i) = {radius[i] * Cos(wedge), radius[i] * Sin(wedge), 0, size[i]};
  Circle(10 + i) = {10 + i, 1, 20 + i};
EndFor
// The flank is radial below the base circle, and an involute above it.
For k In {0:8}
  r = root + (tip - root) * k / 8;
  roll = Acos(base / Max(r, base));
  angle = wedge / 2 + Tan(pressure) - pressure - Tan(roll) + roll;
  Point(40 + k) = {r * Cos(angle), r * Sin(angle), 0, 2};
EndFor
Point(30) = {tip, 0, 0, 2};
Point(31) = {root * Cos(wedge), root * Sin(wedge), 0, 2};
Circle(1) = {30, 1, 48}; Spline(2) = {48:40:-1}; Circle(3) = {40, 1, 31};
Line(20) = {1, 10}; Line(21) = {10, 30}; Line(22) = {30, 11}; Line(23) = {11, 12}; Line(24) = {12, 13};
Line(30) = {1, 20}; Line(31) = {20, 31}; Line(32) = {31, 21}; Line(33) = {21, 22}; Line(34) = {22, 23};
Curve Loop(1) = {20, 10, 30};
Curve Loop(2) = {21, 1, 2, 3, 31, 10};
Curve Loop(3) = {22, 11, 32, 3, 2, 1};
Curve Loop(4) = {23, 12, 33, 11};
Curve Loop(5) = {24, 13, 34, 12};
For i In {1:5}
  Plane Surface(i) = {i};
EndFor

// Three storeys: up to the coil's top (volumes 1 to 5), to the gear's top (6 to 10), and the air above.
e = 1e-3;
Extrude{0, 0, half_coil}{Surface{1:5}; Layers{1}; Recombine;}
top[] = Surface In BoundingBox{-e, -e, half_coil - e, 2 * air, air, half_coil + e};
Extrude{0, 0, half_face - half_coil}{Surface{top[]}; Layers{1}; Recombine;}
top[] = Surface In BoundingBox{-e, -e, half_face - e, 2 * air, air, half_face + e};
Extrude{0, 0, air}{Surface{top[]}; Layers{{1, 1, 1}, {0.02, 0.15, 1}}; Recombine;}

Physical Volume("gear") = {2, 7};
Physical Volume("inductor") = {4};
Physical Volume("air") = {1, 3, 5, 6, 8:15};
