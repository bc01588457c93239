backporch_library(test_support)
target_link_libraries(test_support PUBLIC backporch_timeline GTest::gmock GTest::gtest rapidcheck
                      nlohmann_json::nlohmann_json PRIVATE X11::X11)
target_compile_definitions(test_support PRIVATE SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           BUILD_DIR="${BACKPORCH_PROGRAM_DIR}")
# The benchmarks have a main of their own, and Xlib's macros would reach the other sources.
set_source_files_properties(main.cpp pixel.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
