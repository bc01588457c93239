backporch_tests(cli)
add_dependencies(cli_tests trial-plugins)
