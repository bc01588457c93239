backporch_tests(draw backporch_draw)
