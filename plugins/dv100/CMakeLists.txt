backporch_plugin_part(dv100_video video/*.cpp backporch_dif)
backporch_plugin(dv100 dv100_video)
