# How a folder becomes a target. Each takes all the sources in and below its folder.

macro(backporch_folder_sources result)
    file(GLOB_RECURSE ${result} CONFIGURE_DEPENDS *.c *.cpp)
endmacro()

# The sources of a folder are compiled together, which takes a third of the time. Highway's kernels
# include themselves, so they stay apart.
function(backporch_unite target)
    set_target_properties(${target} PROPERTIES UNITY_BUILD ${BACKPORCH_UNITY} UNITY_BUILD_MODE GROUP)
    get_target_property(sources ${target} SOURCES)
    foreach(source IN LISTS sources)
        file(STRINGS ${source} is_kernel REGEX "define HWY_TARGET_INCLUDE")
        if(NOT is_kernel)
            cmake_path(GET source PARENT_PATH folder)
            cmake_path(GET folder FILENAME group)
            set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
        endif()
    endforeach()
endfunction()

function(backporch_add_subdirectories)
    file(GLOB lists CONFIGURE_DEPENDS */CMakeLists.txt)
    foreach(list IN LISTS lists)
        cmake_path(GET list PARENT_PATH folder)
        add_subdirectory(${folder})
    endforeach()
endfunction()

# Its headers are included as "folder/name.hpp".
function(backporch_library name)
    backporch_folder_sources(sources)
    add_library(${name} STATIC ${sources})
    backporch_unite(${name})
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH parent)
    target_include_directories(${name} PUBLIC ${parent})
endfunction()

# Builds every plugin.
add_custom_target(plugins)

# Makes a library of the plugin's sources that match the pattern, so that tests can link it too.
# Further arguments are libraries to link.
function(backporch_plugin_part name pattern)
    file(GLOB sources CONFIGURE_DEPENDS ${pattern})
    add_library(${name} STATIC ${sources})
    backporch_unite(${name})
    target_include_directories(${name} PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
    target_link_libraries(${name} PUBLIC ${ARGN} PRIVATE hwy::hwy)
    set(sources_of_part ${sources} PARENT_SCOPE)
endfunction()

# Makes bin/plugins/NAME.so. Further arguments are libraries to link.
function(backporch_plugin name)
    backporch_folder_sources(sources)
    list(REMOVE_ITEM sources "" ${sources_of_part})
    add_library(plugin_${name} MODULE ${sources})
    backporch_unite(plugin_${name})
    target_include_directories(plugin_${name} PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
    target_link_libraries(plugin_${name} PRIVATE backporch_signal ${ARGN})
    target_link_options(plugin_${name} PRIVATE -Wl,--no-undefined -Wl,--as-needed)
    set_target_properties(plugin_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin/plugins)
    add_dependencies(plugins plugin_${name})
    set_property(GLOBAL APPEND PROPERTY BACKPORCH_PLUGINS plugin_${name})
endfunction()

# Nothing is compiled while an include points the wrong way, as every target rests on the SDK.
function(backporch_check_layers)
    file(GLOB_RECURSE sources CONFIGURE_DEPENDS engine/*.[ch] engine/*.[ch]pp
         plugins/*.[ch] plugins/*.[ch]pp ui/*.[ch] ui/*.[ch]pp)
    set(script ${PROJECT_SOURCE_DIR}/engine/layers.cmake)
    add_custom_command(OUTPUT layers.checked DEPENDS ${script} ${sources}
                       COMMAND ${CMAKE_COMMAND} -DROOT=${PROJECT_SOURCE_DIR} -P ${script}
                       COMMAND ${CMAKE_COMMAND} -E touch layers.checked
                       COMMENT "Checking the direction of includes" VERBATIM)
    add_custom_target(layers DEPENDS layers.checked)
    add_dependencies(backporch_sdk layers)
endfunction()
