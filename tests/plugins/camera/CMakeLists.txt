backporch_tests(camera hwy::hwy)
# The kernels are tested against each other, and a plugin exports neither.
target_include_directories(camera_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
foreach(source IN ITEMS kernels kernels_reference settings)
    target_sources(camera_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins/camera/${source}.cpp)
endforeach()
