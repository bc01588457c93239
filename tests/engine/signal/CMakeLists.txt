backporch_tests(signal hwy::hwy)
