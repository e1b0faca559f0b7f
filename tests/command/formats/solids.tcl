# Writes the CAD files with OpenCASCADE's own program. Lengths are in mm.
pload MODELING XSDRAW

# Mode 0 writes loose faces, and mode 1 solids.
proc iges {shape file {unit MM} {mode 0}} {
  param write.iges.unit $unit
  param write.iges.brep.mode $mode
  param write.iges.header.author ""
  uplevel #0 brepiges $shape $file
}

box cube 10 10 10
iges cube cube.igs
iges cube cube-in-inches.IGES INCH
iges cube cube-in-metres-as-solid.iges M 1
param write.step.unit INCH
stepwrite a cube cube-in-inches.stp
save cube cube.brep

psphere ball 5
iges ball ball.igs

# A cube with a round cavity, and a small cube in that.
psphere cavity 4
ttranslate cavity 5 5 5
bcut hollow cube cavity
box kernel 4 4 4 2 2 2
compound hollow kernel nested
iges nested nested.igs

# Two blocks that touch: as a group of faces each, and as one list of faces. Then two that share only an edge.
box block 10 0 0 5 10 10
compound cube block touching
iges touching touching.igs
compound {*}[explode cube f] {*}[explode block f] faces
save faces touching-faces.brep
box block 10 10 0 5 5 10
compound {*}[explode cube f] {*}[explode block f] faces
save faces touching-edges.brep

# The cube after a closed shell, beside a sheet, and beside a block that lacks a face.
box apart 20 0 0 5 10 10
explode apart sh
compound apart_1 cube both
save both shell-and-solid.brep
explode apart f
compound cube apart_1 both
save both solid-and-sheet.brep
sewing open 1e-6 apart_1 apart_2 apart_3 apart_4 apart_5
compound cube open both
save both solid-and-open-block.brep
explode cube sh
compound cube_1 apart_1 both
save both shell-and-sheet.brep
exit
