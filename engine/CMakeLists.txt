add_subdirectory(sdk)
add_subdirectory(libav)
add_subdirectory(signal)
