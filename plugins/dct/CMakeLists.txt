# The kernels are a library of their own, for the tests.
file(GLOB kernel_sources CONFIGURE_DEPENDS kernels*.cpp)
add_library(dct_kernels STATIC ${kernel_sources})
target_include_directories(dct_kernels PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(dct_kernels PRIVATE hwy::hwy)

backporch_plugin(dct dct_kernels backporch_lettering backporch_mpeg2)
get_target_property(sources plugin_dct SOURCES)
list(REMOVE_ITEM sources ${kernel_sources})
set_property(TARGET plugin_dct PROPERTY SOURCES ${sources})
