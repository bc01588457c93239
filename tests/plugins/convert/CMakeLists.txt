backporch_tests(convert)
