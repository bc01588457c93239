backporch_tests(farm)
add_dependencies(farm_tests trial faulty inverse)
