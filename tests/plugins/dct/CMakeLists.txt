backporch_tests(dct dct_kernels hwy::hwy backporch_libav)
