backporch_library(backporch_draw)
target_link_libraries(backporch_draw PUBLIC backporch_signal
                      PRIVATE Freetype::Freetype PNG::PNG hwy::hwy)
