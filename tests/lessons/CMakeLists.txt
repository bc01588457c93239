backporch_tests(lessons backporch_lessons)
target_include_directories(lessons_tests PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
