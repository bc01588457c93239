backporch_tests(host)
add_dependencies(host_tests trial-plugins)
