foreach(stage IN ITEMS vert frag)
    set(source ${PROJECT_SOURCE_DIR}/assets/shaders/widgets.${stage})
    add_custom_command(OUTPUT widgets_${stage}.h DEPENDS ${source}
        COMMAND ${GLSLANG} --quiet -V --vn widgets_${stage} -o widgets_${stage}.h ${source})
endforeach()
# All that must exist before a source can be analysed.
add_custom_target(generated DEPENDS widgets_vert.h widgets_frag.h)

backporch_library(backporch_desktop)
add_dependencies(backporch_desktop generated)
target_include_directories(backporch_desktop SYSTEM PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_compile_definitions(backporch_desktop PRIVATE IMGUI_DEFINE_MATH_OPERATORS)
target_link_libraries(backporch_desktop PUBLIC backporch_lessons
                      PRIVATE PkgConfig::imgui SDL2::SDL2 Vulkan::Vulkan Freetype::Freetype)
set_source_files_properties(dialogs/about.cpp PROPERTIES
                            COMPILE_DEFINITIONS BACKPORCH_VERSION="${PROJECT_VERSION}")
