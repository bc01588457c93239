backporch_plugin_part(dct_kernels kernels*.cpp)
backporch_plugin(dct dct_kernels backporch_lettering backporch_mpeg2)
