cmake_minimum_required(VERSION 3.25)
project(Backporch VERSION 0.1.0 LANGUAGES C CXX)

option(BACKPORCH_TESTS "Build the tests and benchmarks" OFF)
option(BACKPORCH_WERROR "Treat warnings as errors" OFF)
option(BACKPORCH_UNITY "Compile the sources of each folder together" ON)
set(BACKPORCH_SANITIZE "" CACHE STRING "address (with UBSan), thread, or fuzzer (needs Clang)")

if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_C_STANDARD 11)
set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -ftree-vectorize -DNDEBUG")
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_CXX_VISIBILITY_PRESET hidden)
set(CMAKE_VISIBILITY_INLINES_HIDDEN ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)

find_program(CCACHE ccache)
if(CCACHE)
    set(CMAKE_CXX_COMPILER_LAUNCHER ${CCACHE})
endif()

add_compile_options(-Wall -Wextra -Wpedantic -Wshadow -Wconversion -Wno-sign-conversion
                    -Wno-missing-field-initializers -Wimplicit-fallthrough
                    "$<$<COMPILE_LANGUAGE:CXX>:-Wnon-virtual-dtor;-Woverloaded-virtual>")
# g++ 12 gives false -Wrestrict warnings inside std::string (GCC bug 105329).
add_compile_options($<$<CXX_COMPILER_ID:GNU>:-Wno-restrict>)
# Fused multiply-adds would make results depend on the processor.
add_compile_options(-ffp-contract=off)
if(BACKPORCH_WERROR)
    add_compile_options(-Werror)
endif()
if(BACKPORCH_SANITIZE STREQUAL thread)
    add_compile_options(-fsanitize=thread -O0 -g1)
    add_link_options(-fsanitize=thread)
elseif(BACKPORCH_SANITIZE STREQUAL fuzzer)
    add_compile_options(-fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all
                        -D_GLIBCXX_ASSERTIONS -O1 -g1 -w)
    add_link_options(-fsanitize=address,undefined)
elseif(BACKPORCH_SANITIZE)
    add_compile_options(-fsanitize=address,undefined -fno-sanitize-recover=all
                        -D_GLIBCXX_ASSERTIONS -O1 -g1)
    add_link_options(-fsanitize=address,undefined)
endif()

include(third_party/dependencies.cmake)
include(engine/targets.cmake)

# The program and the plugins look for their assets where an installation has them.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/share)
file(CREATE_LINK ${PROJECT_SOURCE_DIR}/assets ${PROJECT_BINARY_DIR}/share/backporch SYMBOLIC)

add_subdirectory(engine)
backporch_check_layers()
add_subdirectory(plugins)
add_subdirectory(ui)
add_subdirectory(packaging)

if(BACKPORCH_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
