backporch_tests(interop)
