# The kernels are a library of their own, for the tests.
set(kernel_sources ${CMAKE_CURRENT_SOURCE_DIR}/kernels.cpp)
add_library(digitise_kernels STATIC ${kernel_sources})
target_include_directories(digitise_kernels PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(digitise_kernels PUBLIC backporch_analogue PRIVATE hwy::hwy)

backporch_plugin(digitise digitise_kernels)
get_target_property(sources plugin_digitise SOURCES)
list(REMOVE_ITEM sources ${kernel_sources})
set_property(TARGET plugin_digitise PROPERTY SOURCES ${sources})
