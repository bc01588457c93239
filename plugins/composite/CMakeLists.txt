# The separator is a library of its own, for the tests of its kernels.
file(GLOB tile_sources CONFIGURE_DEPENDS tiles/*.cpp)
add_library(composite_tiles STATIC ${tile_sources})
target_include_directories(composite_tiles PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(composite_tiles PUBLIC backporch_analogue PRIVATE hwy::hwy)

backporch_plugin(composite composite_tiles backporch_project)
get_target_property(sources plugin_composite SOURCES)
list(REMOVE_ITEM sources ${tile_sources})
set_property(TARGET plugin_composite PROPERTY SOURCES ${sources})
