backporch_tests(dv100 dv100_video hwy::hwy)
add_dependencies(dv100_tests trial-plugins)
