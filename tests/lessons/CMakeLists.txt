backporch_tests(lessons backporch_lessons)
target_include_directories(lessons_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins)

# These share the composite tests' instruments, whose short names are kept from the other files.
set(instruments ${PROJECT_SOURCE_DIR}/tests/plugins/composite/signals.cpp)
target_sources(lessons_tests PRIVATE ${instruments})
set_source_files_properties(${instruments} colour_systems_test.cpp composite_test.cpp
                            PROPERTIES UNITY_GROUP composite)
