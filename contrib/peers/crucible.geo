// prm/crucible.prm for GetDP: the r-z plane. h is the cell size in the regions.
SetFactory("OpenCASCADE");
DefineConstant[h = 0.001];
Rectangle(1) = {0,-0.12,0, 0.15,0.24}; Rectangle(2) = {0.05,-0.06,0, 0.005,0.12}; Rectangle(3) = {0,-0.06,0, 0.04,0.12};
Rectangle(4) = {0,-0.04,0, 0.025,0.08}; Rectangle(5) = {0,-0.03,0, 0.02,0.06}; Rectangle(6) = {0,-0.03,0, 0.02,0.01};
BooleanFragments{Surface{:}; Delete;}{}
e = 1e-5;
powder[] = Surface In BoundingBox{-e,-0.03-e,-e, 0.02+e,-0.02+e,e};
cavity[] = Surface In BoundingBox{-e,-0.03-e,-e, 0.02+e,0.03+e,e};
crucible[] = Surface In BoundingBox{-e,-0.04-e,-e, 0.025+e,0.04+e,e};
insulation[] = Surface In BoundingBox{-e,-0.06-e,-e, 0.04+e,0.06+e,e};
coil[] = Surface In BoundingBox{0.05-e,-0.06-e,-e, 0.055+e,0.06+e,e};
air[] = Surface{:}; air[] -= insulation[]; air[] -= coil[];
insulation[] -= crucible[]; crucible[] -= cavity[]; cavity[] -= powder[];
Physical Surface("insulation",1) = insulation[]; Physical Surface("crucible",2) = crucible[];
Physical Surface("powder",3) = powder[]; Physical Surface("coil",4) = coil[]; Physical Surface("air",5) = {air[], cavity[]};
Physical Curve("edge",6) = Abs(CombinedBoundary{Surface{:};});
MeshSize{Point{:}} = 4*h; MeshSize{Point In BoundingBox{-e,-0.06-e,-e, 0.055+e,0.06+e,e}} = h;
