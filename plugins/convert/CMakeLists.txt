backporch_plugin(convert)
