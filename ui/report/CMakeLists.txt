backporch_library(backporch_report)
target_link_libraries(backporch_report PUBLIC backporch_timeline backporch_draw
                      PRIVATE PkgConfig::avutil)
set_source_files_properties(html.cpp PROPERTIES
                            COMPILE_DEFINITIONS BACKPORCH_VERSION="${PROJECT_VERSION}")
