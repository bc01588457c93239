add_library(backporch_sdk INTERFACE)
target_include_directories(backporch_sdk INTERFACE ${CMAKE_CURRENT_SOURCE_DIR})

# The build tree is laid out as an installation is, so that plugins build against either.
set(package ${PROJECT_BINARY_DIR}/share/cmake/Backporch)
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/include)
file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/backporch ${PROJECT_BINARY_DIR}/include/backporch
     SYMBOLIC)
configure_file(BackporchConfig.cmake ${package}/BackporchConfig.cmake COPYONLY)
include(CMakePackageConfigHelpers)
write_basic_package_version_file(${package}/BackporchConfigVersion.cmake
                                 COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)
configure_file(backporch.pc.in ${PROJECT_BINARY_DIR}/share/pkgconfig/backporch.pc @ONLY)
