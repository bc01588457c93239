backporch_tests(graph)
add_dependencies(graph_tests trial-plugins)
