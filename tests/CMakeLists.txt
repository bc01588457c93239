include(GoogleTest)
find_package(X11 REQUIRED)

# The builds for TSan and libFuzzer name the ordinary one here, and so need no plugins of their own.
if(NOT BACKPORCH_PROGRAM_DIR)
    set(BACKPORCH_PROGRAM_DIR ${PROJECT_BINARY_DIR})
endif()

# Makes tests/NAME_tests from the folder's sources. Further arguments are libraries to link.
function(backporch_tests name)
    backporch_folder_sources(sources)
    add_executable(${name}_tests ${sources})
    backporch_unite(${name}_tests)
    target_link_libraries(${name}_tests PRIVATE test_support ${ARGN})
    # They take longer to optimise than to run. What they test is built as usual.
    target_compile_options(${name}_tests PRIVATE -Og)
    add_dependencies(${name}_tests backporch plugins)
    set_target_properties(${name}_tests PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
    gtest_discover_tests(${name}_tests TEST_PREFIX ${name}. DISCOVERY_MODE PRE_TEST
                         DISCOVERY_TIMEOUT 60 NO_PRETTY_VALUES PROPERTIES TIMEOUT 600)
endfunction()

backporch_add_subdirectories()
