find_package(X11 REQUIRED)
backporch_tests(window X11::X11)
add_dependencies(window_tests trial-plugins)

set_property(DIRECTORY APPEND PROPERTY TEST_INCLUDE_FILES ${CMAKE_CURRENT_SOURCE_DIR}/alone.cmake)
