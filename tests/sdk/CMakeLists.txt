backporch_tests(sdk)
add_dependencies(sdk_tests man-page frozen-plugins)

# These are here for the project's own warnings.
file(GLOB templates CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/assets/plugin-templates/*.cpp
     ${PROJECT_SOURCE_DIR}/examples/*/*.c*)
add_library(templates OBJECT ${templates})
target_link_libraries(templates PRIVATE backporch_sdk)
target_compile_options(templates PRIVATE -O0)

add_library(examples MODULE ${PROJECT_SOURCE_DIR}/examples/sharpen/sharpen.cpp)
target_link_libraries(examples PRIVATE backporch_sdk)
target_compile_options(examples PRIVATE -O3 -fno-trapping-math)
set_target_properties(examples PROPERTIES PREFIX "" EXCLUDE_FROM_ALL ON
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/examples)
