backporch_tests(hardship)

# It is loaded into the program, and so is no part of the tests' own.
get_target_property(sources hardship_tests SOURCES)
list(FILTER sources EXCLUDE REGEX "shim\\.c$")
set_target_properties(hardship_tests PROPERTIES SOURCES "${sources}")
add_library(shim MODULE shim.c)
target_compile_options(shim PRIVATE -fno-sanitize=all -fvisibility=default)
target_link_options(shim PRIVATE -fno-sanitize=all)
target_link_libraries(shim PRIVATE Vulkan::Headers ${CMAKE_DL_LIBS})
set_target_properties(shim PROPERTIES PREFIX "" LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_dependencies(hardship_tests shim)
