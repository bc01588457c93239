# What `cmake --install` and CPack put in place. No path is built in, so an installation can move.

# The program finds its plugins and their runner beside itself, so all three live in one folder.
install(TARGETS backporch backporch-runner DESTINATION lib/backporch)
get_property(plugin_targets GLOBAL PROPERTY BACKPORCH_PLUGINS)
install(TARGETS ${plugin_targets} DESTINATION lib/backporch/plugins)
file(CREATE_LINK ../lib/backporch/backporch ${CMAKE_CURRENT_BINARY_DIR}/backporch SYMBOLIC)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/backporch DESTINATION bin)

install(DIRECTORY ../assets/ DESTINATION share/backporch PATTERN shaders EXCLUDE)
install(DIRECTORY ../engine/sdk/backporch DESTINATION include)
install(DIRECTORY ${PROJECT_BINARY_DIR}/share/cmake ${PROJECT_BINARY_DIR}/share/pkgconfig
        DESTINATION share)

install(FILES backporch.desktop DESTINATION share/applications)
install(FILES backporch.svg DESTINATION share/icons/hicolor/scalable/apps)
install(FILES mime.xml DESTINATION share/mime/packages RENAME backporch.xml)
install(FILES completion.bash DESTINATION share/bash-completion/completions RENAME backporch)
install(FILES completion.zsh DESTINATION share/zsh/vendor-completions RENAME _backporch)

add_custom_command(OUTPUT backporch.1.gz DEPENDS backporch
                   COMMAND $<TARGET_FILE:backporch> man-page > backporch.1
                   COMMAND gzip -9nf backporch.1)
add_custom_target(man-page ALL DEPENDS backporch.1.gz)
install(FILES ${CMAKE_CURRENT_BINARY_DIR}/backporch.1.gz DESTINATION share/man/man1)

install(FILES ../README.md DESTINATION share/doc/backporch)
install(FILES copyright DESTINATION share/doc/backporch)
install(DIRECTORY ../docs ../examples DESTINATION share/doc/backporch
        PATTERN make-pictures EXCLUDE PATTERN build EXCLUDE)

set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_NAME backporch)
set(CPACK_PACKAGE_CONTACT "The Backporch project" CACHE STRING "The package's maintainer")
set(CPACK_PACKAGE_DESCRIPTION_SUMMARY "workstation for television signals")
set(CPACK_PACKAGE_DESCRIPTION "Scopes, test signals, conversion, editing and quality control, in a
window and on the command line, with the headers for writing plugins.")
set(CPACK_STRIP_FILES ON)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
    GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION video)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_DEPENDS
    "fonts-inter, fonts-jetbrains-mono, fonts-fork-awesome, mesa-vulkan-drivers | vulkan-icd")
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "parallel | slurm-client")
set(CPACK_DEBIAN_PACKAGE_RECOMMENDS "g++, cmake, make, binutils")
include(CPack)
