# TSan cannot follow oneTBB, so its build of the engine takes these workers instead.
add_library(plain_workers OBJECT workers.cpp)
target_link_libraries(plain_workers PRIVATE backporch_signal)

set(engine_tests ${PROJECT_SOURCE_DIR}/tests/engine)
if(BACKPORCH_SANITIZE STREQUAL thread)
    add_executable(thread_tests crowd_test.cpp planted_test.cpp
                   ${engine_tests}/graph/scheduler_test.cpp ${engine_tests}/playback/playback_test.cpp)
    target_link_libraries(thread_tests PRIVATE plain_workers test_support backporch_playback)
    set_target_properties(thread_tests PROPERTIES UNITY_BUILD ${BACKPORCH_UNITY}
                          RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
else()
    # This keeps them known to the linter.
    add_library(thread_test_sources OBJECT EXCLUDE_FROM_ALL crowd_test.cpp planted_test.cpp)
    target_link_libraries(thread_test_sources PRIVATE test_support backporch_playback)
endif()
