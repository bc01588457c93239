# libFuzzer comes only with Clang, so the fuzzer is built apart, from the sources that it tries.
file(GLOB tried CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/engine/dif/*.cpp
     ${PROJECT_SOURCE_DIR}/plugins/dv100/video/*.cpp)
list(FILTER tried EXCLUDE REGEX "/(encode|picture_encoder|ladder|rate_control|trellis)[^/]*$")
file(GLOB headers CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/engine/dif/*.hpp
     ${PROJECT_SOURCE_DIR}/plugins/dv100/video/*.hpp)
set(fuzzer ${PROJECT_BINARY_DIR}/tests/dv100_fuzzer)
add_custom_command(
    OUTPUT ${fuzzer}
    COMMAND clang++-19 -std=c++20 -O2 -g1 -w -D_GLIBCXX_ASSERTIONS
            -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all
            -I${PROJECT_SOURCE_DIR}/engine -I${PROJECT_SOURCE_DIR}/engine/sdk
            -I${PROJECT_SOURCE_DIR}/plugins ${CMAKE_CURRENT_SOURCE_DIR}/dv100_fuzzer.cpp ${tried}
            -lhwy -lfmt -o ${fuzzer}
    DEPENDS dv100_fuzzer.cpp ${tried} ${headers})
add_custom_target(fuzzers DEPENDS ${fuzzer})

# This keeps it compiling, and known to the linter.
add_library(fuzzer_sources OBJECT dv100_fuzzer.cpp)
target_link_libraries(fuzzer_sources PRIVATE dv100_video)
