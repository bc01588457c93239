# The kernels are a library of their own, for the tests.
file(GLOB kernel_sources CONFIGURE_DEPENDS kernels*.cpp)
add_library(rf_kernels STATIC ${kernel_sources})
target_include_directories(rf_kernels PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(rf_kernels PRIVATE hwy::hwy)

backporch_plugin(rf rf_kernels backporch_analogue fmt::fmt)
get_target_property(sources plugin_rf SOURCES)
list(REMOVE_ITEM sources ${kernel_sources})
set_property(TARGET plugin_rf PROPERTY SOURCES ${sources})
