backporch_tests(exchange)
