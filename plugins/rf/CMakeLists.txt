backporch_plugin_part(rf_kernels kernels*.cpp)
backporch_plugin(rf rf_kernels backporch_analogue fmt::fmt)
