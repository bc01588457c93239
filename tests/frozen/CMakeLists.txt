# Each folder holds the SDK's headers as a release had them, and plugins written for those. Nothing
# in it is ever changed: every later release must run what it builds, and still compile its sources.
add_custom_target(frozen-plugins)

foreach(source IN ITEMS sharpen.cpp negative.c every.cpp inverse.cpp)
    cmake_path(GET source STEM name)
    add_library(frozen-${name} MODULE abi-1/${source})
    target_include_directories(frozen-${name} PRIVATE abi-1)
    set_target_properties(frozen-${name} PROPERTIES PREFIX "" OUTPUT_NAME ${name}
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/frozen-1)

    add_library(thawed-${name} OBJECT abi-1/${source})
    target_link_libraries(thawed-${name} PRIVATE backporch_sdk)
    target_compile_options(thawed-${name} PRIVATE -O0)
    add_dependencies(frozen-plugins frozen-${name} thawed-${name})
endforeach()
