# A plugin is a folder with a CMakeLists.txt that calls backporch_plugin.
backporch_add_subdirectories()
