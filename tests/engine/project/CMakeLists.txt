backporch_tests(project)
