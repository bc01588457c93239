add_library(backporch_sdk INTERFACE)
target_include_directories(backporch_sdk INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})
