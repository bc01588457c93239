backporch_plugin(measure fmt::fmt)
