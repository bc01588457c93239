backporch_library(backporch_session)
target_link_libraries(backporch_session PUBLIC backporch_playback backporch_report
                      backporch_workshop
                      PRIVATE nlohmann_json::nlohmann_json)
