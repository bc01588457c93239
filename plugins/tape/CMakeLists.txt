# The kernels are a library of their own, for the tests.
set(kernel_sources ${CMAKE_CURRENT_SOURCE_DIR}/kernels.cpp
                   ${CMAKE_CURRENT_SOURCE_DIR}/kernels_reference.cpp)
add_library(tape_kernels STATIC ${kernel_sources})
target_include_directories(tape_kernels PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(tape_kernels PRIVATE hwy::hwy)

backporch_plugin(tape tape_kernels backporch_analogue fmt::fmt)
get_target_property(sources plugin_tape SOURCES)
list(REMOVE_ITEM sources ${kernel_sources})
set_property(TARGET plugin_tape PROPERTY SOURCES ${sources})
