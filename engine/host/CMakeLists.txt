backporch_library(backporch_host)
target_link_libraries(backporch_host PUBLIC backporch_signal Threads::Threads
                      PRIVATE PkgConfig::avutil TBB::tbb ${CMAKE_DL_LIBS})
