backporch_library(backporch_graph)
target_link_libraries(backporch_graph PUBLIC backporch_host backporch_sdi backporch_transport
                      PRIVATE backporch_vbi PkgConfig::avutil)
