backporch_plugin(raw)
