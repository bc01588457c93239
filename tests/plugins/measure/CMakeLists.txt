backporch_tests(measure)
