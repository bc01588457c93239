backporch_library(backporch_signal)
target_link_libraries(backporch_signal PUBLIC backporch_base PRIVATE hwy::hwy PkgConfig::ebur128)
