backporch_plugin(ffmpeg-write backporch_libav)
