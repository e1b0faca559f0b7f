// Writes shaft.step, in mm: a stepped shaft with a keyway. Run it as: gmsh shaft.geo -
SetFactory("OpenCASCADE");
Cylinder(1) = {0, 0, -40, 0, 0, 55, 15};
Cylinder(2) = {0, 0, 15, 0, 0, 25, 11};
Box(3) = {11, -4, -25, 10, 8, 30};
BooleanUnion(4) = {Volume{1}; Delete;}{Volume{2}; Delete;};
BooleanDifference(5) = {Volume{4}; Delete;}{Volume{3}; Delete;};
Save "shaft.step";
