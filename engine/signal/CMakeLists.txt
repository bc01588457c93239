backporch_library(backporch_signal)
target_link_libraries(backporch_signal PUBLIC backporch_sdk fmt::fmt tl::expected PRIVATE hwy::hwy)
