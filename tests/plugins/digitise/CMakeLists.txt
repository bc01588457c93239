backporch_tests(digitise digitise_kernels hwy::hwy)
