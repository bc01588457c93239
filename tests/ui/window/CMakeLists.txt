backporch_tests(window)
