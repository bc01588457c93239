if(NOT BACKPORCH_SANITIZE STREQUAL fuzzer)
    # libFuzzer comes only with Clang. This keeps the targets compiling, and known to the linter.
    backporch_folder_sources(sources)
    add_library(fuzzer_sources OBJECT ${sources})
    target_link_libraries(fuzzer_sources PRIVATE dv100_video backporch_analogue backporch_lessons)
    return()
endif()

add_custom_target(fuzzers)

# Makes tests/NAME_fuzzer. The engine comes as its libraries. A plugin is no library, so PARTS names
# the sources that are tried, below plugins/ and without .cpp. A link fails if one is missing.
function(backporch_fuzzer name)
    cmake_parse_arguments(PARSE_ARGV 1 given "" "" PARTS)
    list(TRANSFORM given_PARTS REPLACE ".+" "${PROJECT_SOURCE_DIR}/plugins/\\0.cpp")
    file(GLOB parts CONFIGURE_DEPENDS ${CMAKE_CURRENT_SOURCE_DIR}/${name}_fuzzer.cpp ${given_PARTS})
    add_executable(${name}_fuzzer ${parts})
    backporch_unite(${name}_fuzzer)
    target_include_directories(${name}_fuzzer PRIVATE ${PROJECT_SOURCE_DIR}/plugins)
    target_link_libraries(${name}_fuzzer PRIVATE backporch_signal ${given_UNPARSED_ARGUMENTS})
    target_link_options(${name}_fuzzer PRIVATE -fsanitize=fuzzer)
    set_target_properties(${name}_fuzzer PROPERTIES
                          RUNTIME_OUTPUT_DIRECTORY ${BACKPORCH_PROGRAM_DIR}/tests)
    add_dependencies(fuzzers ${name}_fuzzer)
endfunction()

backporch_fuzzer(dv100 dv100_video)
backporch_fuzzer(mpeg2 backporch_mpeg2)
backporch_fuzzer(transport backporch_transport)
backporch_fuzzer(stills backporch_sdi PARTS stills/dat stills/form)
backporch_fuzzer(carriage backporch_sdi backporch_transport PARTS ffmpeg-read/services/a53)
backporch_fuzzer(sdi backporch_sdi PARTS interface/dumps/bits interface/dumps/pes
                 interface/dumps/rtp interface/inspect/meanings)
backporch_fuzzer(composite backporch_analogue backporch_project PARTS composite/files/cvbs_frames
                 composite/files/tbc_notes composite/measure/figures)
backporch_fuzzer(vbi backporch_analogue PARTS vbi-data/bits vbi-data/programme/label
                 vbi-data/text/losses vbi-data/text/screen vbi-data/text/srt vbi-data/text/subtitles
                 vbi-data/captions/decoder vbi-data/captions/pop_on vbi-data/captions/scc
                 vbi-data/teletext/characters vbi-data/teletext/packets vbi-data/teletext/page
                 vbi-data/teletext/receiver vbi-data/teletext/schedules vbi-data/teletext/tti)
backporch_fuzzer(text backporch_lessons backporch_vbi PARTS exchange/* its/measure/limits
                 its/measure/results its/measure/trace its/line_reader its/test_lines
                 qc/profile raw/y4m_header)

# These mostly come along with what is tried, and take minutes to optimise.
foreach(library IN ITEMS session draw report workshop playback timeline graph host lettering)
    target_compile_options(backporch_${library} PRIVATE -O0)
endforeach()
