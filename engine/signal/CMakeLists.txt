backporch_library(backporch_signal)
target_link_libraries(backporch_signal PUBLIC backporch_sdk fmt::fmt tl::expected
                      PRIVATE hwy::hwy PkgConfig::ebur128 ${CMAKE_DL_LIBS})
