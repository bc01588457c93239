# What the plugins that use FFmpeg share. Its headers are included as "libav/name.hpp".
add_library(backporch_libav INTERFACE)
target_include_directories(backporch_libav INTERFACE ${PROJECT_SOURCE_DIR}/engine)
target_link_libraries(backporch_libav INTERFACE backporch_sdk PkgConfig::avformat
                      PkgConfig::avcodec PkgConfig::avutil)
