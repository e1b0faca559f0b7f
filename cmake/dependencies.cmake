# Finds the libraries and gathers them in the targets `dependencies` and `test_dependencies`.
# One message names all that are missing, each with its Debian package.

set(missing_names "")
set(missing_packages "")
macro(report_missing name package)
  list(APPEND missing_names "${name}")
  list(APPEND missing_packages "${package}")
endmacro()

# require(TARGET NAME PACKAGE HEADER header [FOLDER subfolder] [LIBRARIES library...]) adds them to TARGET.
macro(require target name package)
  cmake_parse_arguments(wanted "" "HEADER;FOLDER" "LIBRARIES" ${ARGN})
  string(MAKE_C_IDENTIFIER "${name}" id)
  find_path(${id}_INCLUDE_DIR ${wanted_HEADER} HINTS ${DEAL_II_INCLUDE_DIRS} PATH_SUFFIXES ${wanted_FOLDER})
  set(found_libraries "")
  foreach(library IN LISTS wanted_LIBRARIES)
    find_library(${library}_LIBRARY ${library})
    list(APPEND found_libraries ${${library}_LIBRARY})
  endforeach()
  if("${${id}_INCLUDE_DIR};${found_libraries}" MATCHES "-NOTFOUND")
    report_missing("${name}" ${package})
  else()
    target_include_directories(${target} SYSTEM INTERFACE ${${id}_INCLUDE_DIR})
    target_link_libraries(${target} INTERFACE ${found_libraries})
  endif()
endmacro()

add_library(dependencies INTERFACE)
add_library(test_dependencies INTERFACE)

find_package(MPI QUIET COMPONENTS C)
if(NOT MPI_FOUND)
  report_missing("MPI" libopenmpi-dev)
endif()

find_package(LAPACK QUIET)
if(LAPACK_FOUND)
  # Ahead of deal.II's list, in which GSL's slow CBLAS would win.
  target_link_libraries(dependencies INTERFACE ${LAPACK_LIBRARIES})
else()
  report_missing("BLAS and LAPACK" libopenblas-dev)
endif()

find_package(deal.II 9.4 QUIET HINTS ${DEAL_II_DIR} $ENV{DEAL_II_DIR})
if(deal.II_FOUND AND DEAL_II_WITH_P4EST AND DEAL_II_WITH_TRILINOS AND DEAL_II_WITH_ZLIB)
  target_include_directories(dependencies SYSTEM INTERFACE ${DEAL_II_INCLUDE_DIRS})
  target_link_libraries(dependencies INTERFACE ${DEAL_II_LIBRARIES_RELEASE})
else()
  report_missing("deal.II 9.4 with p4est, Trilinos and zlib" libdeal.ii-dev)
endif()

# Trilinos comes with deal.II's own list of libraries.
require(dependencies "Trilinos Epetra" libtrilinos-epetra-dev HEADER Epetra_CrsMatrix.h FOLDER trilinos)
require(dependencies "Trilinos ML" libtrilinos-ml-dev HEADER ml_MultiLevelPreconditioner.h FOLDER trilinos)
require(dependencies "oneTBB" libtbb-dev HEADER oneapi/tbb/task_arena.h LIBRARIES tbb)
require(dependencies "hypre" libhypre-dev HEADER HYPRE_parcsr_ls.h FOLDER hypre LIBRARIES HYPRE)
require(dependencies "CHOLMOD" libsuitesparse-dev HEADER cholmod.h FOLDER suitesparse LIBRARIES cholmod)
require(dependencies "hmat-oss" libhmat-oss-dev HEADER hmat/hmat.h LIBRARIES hmat)
require(dependencies "Gmsh" libgmsh-dev HEADER gmsh.h LIBRARIES gmsh)
# OpenCASCADE 7.8 renamed the libraries of its file formats.
find_library(TKDESTEP_LIBRARY NAMES TKDESTEP TKSTEP)
find_library(TKDEIGES_LIBRARY NAMES TKDEIGES TKIGES)
require(dependencies "OpenCASCADE" libocct-data-exchange-dev HEADER STEPControl_Reader.hxx FOLDER opencascade
        LIBRARIES TKDESTEP TKDEIGES TKXSBase TKShHealing TKTopAlgo TKBRep TKG3d TKMath TKernel)
require(dependencies "libseccomp" libseccomp-dev HEADER seccomp.h LIBRARIES seccomp)
require(dependencies "muParser" libmuparser-dev HEADER muParser.h LIBRARIES muparser)
require(dependencies "Boost" libboost-dev HEADER boost/math/special_functions/legendre.hpp)
require(dependencies "nlohmann-json" nlohmann-json3-dev HEADER nlohmann/json.hpp)
require(dependencies "zlib" zlib1g-dev HEADER zlib.h LIBRARIES z)

find_file(CHART_JS chart.min.js PATHS /usr/share/javascript/chart.js)
if(NOT CHART_JS)
  report_missing("Chart.js 3" libjs-chart.js)
endif()

if(EDDYHEAT_TESTS)
  require(test_dependencies "GoogleMock" libgmock-dev HEADER gmock/gmock.h LIBRARIES gmock)
  require(test_dependencies "GoogleTest" libgtest-dev HEADER gtest/gtest.h LIBRARIES gtest)
  require(test_dependencies "RapidCheck" librapidcheck-dev HEADER rapidcheck.h LIBRARIES rapidcheck)
  # The tests' own code takes far longer to optimise than to run.
  target_compile_options(test_dependencies INTERFACE $<$<CONFIG:Release>:-O1>)
  if(NOT MPIEXEC_EXECUTABLE)
    report_missing("mpirun" openmpi-bin)
  endif()
  # The system's own comes first, since Debian installs Selenium for that one.
  find_program(PYTHON3 python3 HINTS /usr/bin)
  if(NOT PYTHON3)
    report_missing("Python 3" python3)
  endif()
endif()

if(missing_names)
  set(lines "")
  foreach(name package IN ZIP_LISTS missing_names missing_packages)
    string(APPEND lines "  ${name} (${package})\n")
  endforeach()
  list(JOIN missing_packages " " packages)
  message(FATAL_ERROR "These dependencies are missing:\n${lines}On Debian 12:\n  sudo apt-get install ${packages}")
endif()

target_link_libraries(dependencies INTERFACE MPI::MPI_C ${CMAKE_DL_LIBS})
if(CMAKE_SYSTEM_NAME STREQUAL "Linux")
  # deal.II lists some 180 libraries. Each that stays in the program is searched for symbols at every start.
  target_link_options(dependencies INTERFACE LINKER:--as-needed)
endif()
