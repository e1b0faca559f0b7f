// 15 degrees of two rings, 4 mm high: from r = 10 to 12 mm, and from there to 15 mm.
// The cells are tetrahedra for kind = 0, prisms for 1 and hexahedra for 2.
DefineConstant[kind = 0];
Point(1) = {10, 0, 0};
inner[] = Extrude{0, 0, 4}{Point{1}; Layers{1};};
middle[] = Extrude{2, 0, 0}{Curve{inner[1]};};
outer[] = Extrude{3, 0, 0}{Curve{middle[0]};};
Transfinite Curve{:} = 2; Transfinite Surface{:};
If (kind == 2)
  Recombine Surface{:};
EndIf
If (kind == 0)
  Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 12}{Surface{middle[1], outer[1]}; Layers{1};}
Else
  Extrude{{0, 0, 1}, {0, 0, 0}, Pi / 12}{Surface{middle[1], outer[1]}; Layers{1}; Recombine;}
EndIf
Physical Volume("inner ring", 1) = {1}; Physical Volume("outer ring", 2) = {2};
Physical Surface("cut face", 3) = {middle[1]};
