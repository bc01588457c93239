backporch_library(backporch_base)
target_link_libraries(backporch_base PUBLIC backporch_sdk fmt::fmt tl::expected
                      PRIVATE ${CMAKE_DL_LIBS})
