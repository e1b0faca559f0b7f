# The fuzzer of the input's parsers, which contrib/fuzz builds with clang and runs.
cmake_minimum_required(VERSION 3.18)
project(eddyheat_fuzz LANGUAGES C CXX)

set(CMAKE_CXX_STANDARD 17)
set(root ${PROJECT_SOURCE_DIR}/../..)
include(${root}/cmake/dependencies.cmake)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS ${root}/source/case/*.cc ${root}/source/input/*.cc
     ${root}/source/materials/*.cc ${root}/source/metallurgy/*.cc)
list(FILTER sources EXCLUDE REGEX "/file_names.cc$") # parsers.cc has its own
add_executable(fuzz_parsers parsers.cc ${sources} ${root}/source/base/errors.cc ${root}/source/base/units.cc
                            ${root}/source/base/unit_names.cc ${root}/source/base/polynomials.cc)
target_include_directories(fuzz_parsers PRIVATE ${root}/include ${root}/tests)
target_link_libraries(fuzz_parsers PRIVATE dependencies)
target_precompile_headers(fuzz_parsers PRIVATE <algorithm> <complex> <filesystem> <functional> <map> <set> <sstream>)

target_compile_definitions(fuzz_parsers PRIVATE OMPI_SKIP_MPICXX _GLIBCXX_ASSERTIONS EDDYHEAT_LIBRARY_IN_BUILD="none"
                                                EDDYHEAT_LIBRARY_FROM_PROGRAM="none") # the scratch folder has one
set(sanitizers -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_compile_options(fuzz_parsers PRIVATE -O1 -gline-tables-only ${sanitizers})
target_link_options(fuzz_parsers PRIVATE ${sanitizers})
