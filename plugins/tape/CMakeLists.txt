backporch_plugin_part(tape_kernels kernels*.cpp)
backporch_plugin(tape tape_kernels backporch_analogue fmt::fmt)
