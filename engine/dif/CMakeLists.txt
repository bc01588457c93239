backporch_library(backporch_dif)
target_link_libraries(backporch_dif PUBLIC backporch_sdk fmt::fmt)
