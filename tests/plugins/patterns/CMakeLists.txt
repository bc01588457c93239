backporch_tests(patterns)
