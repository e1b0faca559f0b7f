# embed(TARGET FILE...): compiles text files into TARGET, where embedded() of page.h finds them by name.
# The build runs this same file as a script to write that source.

if(CMAKE_SCRIPT_MODE_FILE)
  set(entries "")
  foreach(file IN LISTS FILES)
    file(READ ${file} text)
    get_filename_component(name ${file} NAME)
    # The first would end the literal, and the others the element that holds the file in a page.
    if(text MATCHES "[)]embedded\"|</script|</style|<!--")
      message(FATAL_ERROR "${file} cannot be embedded, since it holds ${CMAKE_MATCH_0}")
    endif()
    string(APPEND entries "{\"${name}\", R\"embedded(${text})embedded\"},\n")
  endforeach()
  file(WRITE ${SOURCE} "#include <eddyheat/output/report/page.h>
#include <map>
std::string_view eddyheat::embedded(std::string_view name)
{
static const std::map<std::string_view, std::string_view> files{
${entries}};
return files.at(name);
}
")
  return()
endif()

function(embed target)
  set(source ${CMAKE_CURRENT_BINARY_DIR}/embedded_in_${target}.cc)
  add_custom_command(OUTPUT ${source} DEPENDS ${ARGN} ${CMAKE_CURRENT_FUNCTION_LIST_FILE} VERBATIM
                     COMMAND ${CMAKE_COMMAND} "-DFILES=${ARGN}" -DSOURCE=${source}
                             -P ${CMAKE_CURRENT_FUNCTION_LIST_FILE})
  target_sources(${target} PRIVATE ${source})
endfunction()
