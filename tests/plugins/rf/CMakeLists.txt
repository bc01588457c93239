backporch_tests(rf rf_kernels hwy::hwy)
