backporch_tests(timeline)
target_link_libraries(timeline_tests PRIVATE hwy::hwy)
