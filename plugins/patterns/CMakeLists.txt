backporch_plugin(patterns)
