backporch_tests(window X11::X11)
add_dependencies(window_tests trial-plugins)
# Xlib's names and macros would reach the other sources.
set_source_files_properties(drop.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
