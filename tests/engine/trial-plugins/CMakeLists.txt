# Built against the SDK alone, as a stranger's plugins would be.
function(trial_plugin name source folder)
    add_library(${name} MODULE ${source})
    target_link_libraries(${name} PRIVATE backporch_sdk Threads::Threads)
    set_target_properties(${name} PROPERTIES PREFIX ""
                          LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests/${folder})
endfunction()

trial_plugin(trial trial.cpp plugins)
trial_plugin(plain plain.c plugins)
trial_plugin(inverse inverse.cpp codecs)
trial_plugin(future plain.c bad-plugins)
target_compile_definitions(future PRIVATE CLAIMED_VERSION=99)

trial_plugin(faulty faulty.cpp faulty-plugins)
target_compile_options(faulty PRIVATE -g1 -fno-sanitize=all)
foreach(fault IN ITEMS crash hang)
    trial_plugin(${fault}-on-load on_load.c bad-plugins)
endforeach()
target_compile_definitions(hang-on-load PRIVATE HANGS)

# Two builds of one plugin.
foreach(level IN ITEMS 100 200)
    trial_plugin(paint-${level} paint.c builds)
    target_compile_definitions(paint-${level} PRIVATE LEVEL=${level})
endforeach()

add_custom_target(trial-plugins)
add_dependencies(trial-plugins trial plain inverse future faulty crash-on-load hang-on-load paint-100
                 paint-200)
