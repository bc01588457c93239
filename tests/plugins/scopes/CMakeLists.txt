backporch_tests(scopes hwy::hwy)
target_include_directories(scopes_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
target_sources(scopes_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins/scopes/kernels.cpp
               ${PROJECT_SOURCE_DIR}/plugins/scopes/kernels_reference.cpp)
