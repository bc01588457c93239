# Built against the SDK alone, as a stranger's plugins would be.
function(trial_plugin name source folder)
    add_library(${name} MODULE ${source})
    target_link_libraries(${name} PRIVATE backporch_sdk Threads::Threads)
    set_target_properties(${name} PROPERTIES PREFIX ""
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/${folder})
endfunction()

trial_plugin(trial trial.cpp plugins)
trial_plugin(plain plain.c plugins)
trial_plugin(future plain.c bad-plugins)
target_compile_definitions(future PRIVATE CLAIMED_VERSION=99)
