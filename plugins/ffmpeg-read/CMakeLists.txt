backporch_plugin(ffmpeg-read backporch_libav)
