find_package(X11 REQUIRED)
backporch_tests(window X11::X11)
