backporch_folder_sources(sources)
add_executable(backporch ${sources})
backporch_unite(backporch)
target_link_libraries(backporch PRIVATE backporch_desktop backporch_conformance CLI11::CLI11
                      nlohmann_json::nlohmann_json)
set_source_files_properties(command_line.cpp PROPERTIES
                            COMPILE_DEFINITIONS BACKPORCH_VERSION="${PROJECT_VERSION}")
