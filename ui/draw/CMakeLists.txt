backporch_library(backporch_draw)
target_link_libraries(backporch_draw PUBLIC backporch_graph
                      PRIVATE Freetype::Freetype PNG::PNG hwy::hwy)
