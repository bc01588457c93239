pkg_check_modules(zvbi REQUIRED IMPORTED_TARGET zvbi-0.2)
backporch_tests(crossing backporch_conformance backporch_draw PkgConfig::zvbi)

# libzvbi, as the tests of the vertical interval drive it.
target_sources(crossing_tests PRIVATE ${PROJECT_SOURCE_DIR}/tests/plugins/vbi/peers.cpp)
