# add_folder(NAME [FOLDER...]): all under source/NAME as a library that may use the given folders, and its tests.
function(add_folder name)
  file(GLOB_RECURSE sources CONFIGURE_DEPENDS source/${name}/*.cc)
  if(sources)
    add_library(${name} STATIC ${sources})
    target_link_libraries(${name} PUBLIC dependencies ${ARGN})
  else()
    add_library(${name} INTERFACE)
    target_link_libraries(${name} INTERFACE dependencies ${ARGN})
  endif()
  add_tests(${name} ${name})
endfunction()

# add_tests(NAME LIBRARY): tests/NAME as the program test_NAME. The suites whose names start with Parallel run once
# more, on three ranks.
function(add_tests name library)
  file(GLOB_RECURSE tests CONFIGURE_DEPENDS tests/${name}/*.cc)
  if(NOT EDDYHEAT_TESTS OR NOT tests)
    return()
  endif()
  add_executable(test_${name} ${tests})
  target_include_directories(test_${name} PRIVATE tests)
  target_compile_definitions(test_${name} PRIVATE EDDYHEAT_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
  target_link_libraries(test_${name} PRIVATE tests_main ${library} test_dependencies)

  # Open MPI refuses root, and more ranks than cores, unless it is told otherwise.
  set(environment OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
                  PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe)
  if(name STREQUAL coupling OR name STREQUAL command)
    # Each takes longer than all the others together, so it runs in parts that keep the cores busy.
    foreach(part 0 1 2)
      add_test(NAME ${name}_${part} COMMAND test_${name})
      set_tests_properties(${name}_${part} PROPERTIES TIMEOUT 900 COST 100
                           ENVIRONMENT "${environment};GTEST_TOTAL_SHARDS=3;GTEST_SHARD_INDEX=${part}")
    endforeach()
  else()
    add_test(NAME ${name} COMMAND test_${name})
    set_tests_properties(${name} PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900)
  endif()

  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tests})
  foreach(test IN LISTS tests)
    file(STRINGS ${test} parallel_suites REGEX "[(]Parallel[A-Za-z0-9]*,")
    if(parallel_suites)
      add_test(NAME ${name}_parallel COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} 3
                                             $<TARGET_FILE:test_${name}> --gtest_filter=Parallel*:*/Parallel*)
      set_tests_properties(${name}_parallel PROPERTIES ENVIRONMENT "${environment}" TIMEOUT 900 PROCESSORS 3)
      break()
    endif()
  endforeach()
endfunction()

# add_script_tests(): each tests/scripts/test_NAME.py as the test NAME. It finds the built program through its environment.
function(add_script_tests)
  file(GLOB scripts CONFIGURE_DEPENDS tests/scripts/test_*.py)
  foreach(script IN LISTS scripts)
    string(REGEX REPLACE ".*/test_(.*)[.]py" "\\1" name ${script})
    add_test(NAME ${name} COMMAND ${PYTHON3} -B ${script})
    set_tests_properties(${name} PROPERTIES TIMEOUT 900 SKIP_RETURN_CODE 77
                         ENVIRONMENT "EDDYHEAT=$<TARGET_FILE:eddyheat>;EDDYHEAT_CPACK=${CMAKE_CPACK_COMMAND}")
  endforeach()
endfunction()
