# How a folder becomes a target. Each takes all the sources in and below its folder.

macro(backporch_folder_sources result)
    file(GLOB_RECURSE ${result} CONFIGURE_DEPENDS *.c *.cpp)
endmacro()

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
    cmake_path(GET CMAKE_CURRENT_SOURCE_DIR PARENT_PATH parent)
    target_include_directories(${name} PUBLIC ${parent})
endfunction()

# Builds every plugin.
add_custom_target(plugins)

# Makes bin/plugins/NAME.so. Further arguments are libraries to link.
function(backporch_plugin name)
    backporch_folder_sources(sources)
    add_library(plugin_${name} MODULE ${sources})
    target_include_directories(plugin_${name} PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
    target_link_libraries(plugin_${name} PRIVATE backporch_signal ${ARGN})
    target_link_options(plugin_${name} PRIVATE -Wl,--no-undefined -Wl,--as-needed)
    set_target_properties(plugin_${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin/plugins)
    add_dependencies(plugins plugin_${name})
    set_property(GLOBAL APPEND PROPERTY BACKPORCH_PLUGINS plugin_${name})
endfunction()
