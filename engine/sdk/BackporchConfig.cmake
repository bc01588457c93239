# find_package(Backporch) gives the target Backporch::sdk, the variable Backporch_PROGRAM, and the
# two functions below. This file lies in share/cmake/Backporch, and may move with its installation.

get_filename_component(Backporch_PREFIX "${CMAKE_CURRENT_LIST_DIR}/../../.." ABSOLUTE)
set(Backporch_PROGRAM "${Backporch_PREFIX}/bin/backporch")

if(NOT TARGET Backporch::sdk)
    add_library(Backporch::sdk INTERFACE IMPORTED)
    set_target_properties(Backporch::sdk PROPERTIES
                          INTERFACE_INCLUDE_DIRECTORIES "${Backporch_PREFIX}/include")
    if(CMAKE_CXX_COMPILER_LOADED)
        set_target_properties(Backporch::sdk PROPERTIES INTERFACE_COMPILE_FEATURES cxx_std_20)
    endif()
endif()

# backporch_add_plugin(NAME SOURCE...) makes NAME.so, as the target NAME-plugin. Without a build
# type it is optimised, and has the line numbers by which a crash is reported.
function(backporch_add_plugin name)
    add_library(${name}-plugin MODULE ${ARGN})
    target_link_libraries(${name}-plugin PRIVATE Backporch::sdk)
    target_link_options(${name}-plugin PRIVATE -Wl,--no-undefined)
    target_compile_options(${name}-plugin PRIVATE -Wall -Wextra -Wno-missing-field-initializers)
    if(NOT CMAKE_BUILD_TYPE)
        target_compile_options(${name}-plugin PRIVATE -O3 -fno-trapping-math -g1)
    endif()
    # It nearly halves the time from saving to seeing.
    if(CMAKE_CXX_COMPILER_LOADED)
        target_precompile_headers(${name}-plugin PRIVATE
                                  "$<$<COMPILE_LANGUAGE:CXX>:<backporch/plugin.hpp$<ANGLE-R>>")
    endif()
    set_target_properties(${name}-plugin PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                          C_VISIBILITY_PRESET hidden CXX_VISIBILITY_PRESET hidden)
endfunction()

# backporch_add_test(NAME RUN ARGUMENT... [EXPECT REGEX]) runs the program with this folder's
# plugins. It passes if the program prints what is expected, or else if it exits with 0.
function(backporch_add_test name)
    cmake_parse_arguments(PARSE_ARGV 1 test "" EXPECT RUN)
    add_test(NAME ${name}
             COMMAND "${Backporch_PROGRAM}" ${test_RUN} --plugins "${CMAKE_CURRENT_BINARY_DIR}")
    if(DEFINED test_EXPECT)
        set_tests_properties(${name} PROPERTIES PASS_REGULAR_EXPRESSION "${test_EXPECT}")
    endif()
endfunction()
