backporch_plugin(qc fmt::fmt hwy::hwy)
