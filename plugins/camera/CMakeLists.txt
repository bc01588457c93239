backporch_plugin(camera fmt::fmt hwy::hwy)
