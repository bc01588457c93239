# The picture codec is a library of its own, for the tests and the fuzzer.
file(GLOB video_sources CONFIGURE_DEPENDS video/*.cpp)
add_library(dv100_video STATIC ${video_sources})
target_include_directories(dv100_video PUBLIC ${PROJECT_SOURCE_DIR}/plugins)
target_link_libraries(dv100_video PUBLIC backporch_dif PRIVATE hwy::hwy)

backporch_plugin(dv100 dv100_video)
get_target_property(sources plugin_dv100 SOURCES)
list(REMOVE_ITEM sources ${video_sources})
set_property(TARGET plugin_dv100 PROPERTY SOURCES ${sources})
