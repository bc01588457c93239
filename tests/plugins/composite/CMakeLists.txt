backporch_tests(composite composite_tiles hwy::hwy)
