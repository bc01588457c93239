backporch_folder_sources(sources)
add_executable(backporch ${sources})
backporch_unite(backporch)
target_link_libraries(backporch PRIVATE backporch_desktop backporch_conformance backporch_farm
                      CLI11::CLI11 nlohmann_json::nlohmann_json)
target_compile_definitions(backporch PRIVATE BACKPORCH_VERSION="${PROJECT_VERSION}")
