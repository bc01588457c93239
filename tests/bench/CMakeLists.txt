find_package(benchmark REQUIRED)
backporch_folder_sources(sources)
add_executable(benchmarks EXCLUDE_FROM_ALL ${sources})
backporch_unite(benchmarks)
target_link_libraries(benchmarks PRIVATE test_support backporch_lessons dvb_coding fec
                      benchmark::benchmark)
set_target_properties(benchmarks PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
add_dependencies(benchmarks backporch plugins trial-plugins examples)
