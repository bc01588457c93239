backporch_tests(tape tape_kernels hwy::hwy)
