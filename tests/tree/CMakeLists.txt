backporch_tests(tree)
