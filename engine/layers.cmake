# Which folder may include which. The build runs this script before it compiles anything:
#   cmake -DROOT=. -P engine/layers.cmake
cmake_minimum_required(VERSION 3.25)

# A folder may include its own headers, those on its right, and all that those may include.
set(layers
    "ui/cli             ui/desktop ui/farm engine/conformance"
    "ui/farm            ui/report engine/timeline"
    "ui/desktop         ui/lessons"
    "ui/lessons         ui/session"
    "ui/session         ui/report ui/workshop engine/playback"
    "ui/report          ui/draw engine/project"
    "ui/draw            engine/graph engine/lettering"
    "ui/workshop        engine/host"
    "engine/playback    engine/timeline"
    "engine/timeline    engine/graph engine/project"
    "engine/conformance engine/graph"
    "engine/graph       engine/host engine/sdi engine/transport engine/vbi"
    "engine/runner      engine/host"
    "engine/host        engine/signal"
    # This holds for each plugin, and none may include another.
    "plugins            engine/dif engine/lettering engine/libav engine/motion engine/mpeg2
                        engine/project engine/sdi engine/transport engine/vbi"
    "engine/vbi         engine/analogue"
    "engine/analogue    engine/signal"
    "engine/lettering   engine/signal"
    "engine/motion      engine/signal"
    "engine/mpeg2       engine/signal"
    "engine/project     engine/signal"
    "engine/sdi         engine/signal"
    "engine/transport   engine/signal"
    "engine/signal      engine/base"
    "engine/base        engine/sdk"
    "engine/dif         engine/sdk"
    "engine/libav       engine/sdk")

# These libraries' headers belong to one folder, and not to those above it.
set(libraries_of_ui/desktop "^(imgui|SDL|vulkan/)")
set(libraries_of_engine/host "^(oneapi|tbb)/")

cmake_path(ABSOLUTE_PATH ROOT NORMALIZE)
foreach(layer IN LISTS layers)
    string(REGEX MATCHALL "[^ \n]+" folders "${layer}")
    list(POP_FRONT folders folder)
    set(below_${folder} ${folders})
endforeach()

function(all_below folder result)
    set(found "")
    set(waiting ${below_${folder}})
    while(waiting)
        list(POP_FRONT waiting next)
        if(NOT next IN_LIST found)
            list(APPEND found ${next})
            list(APPEND waiting ${below_${next}})
        endif()
    endwhile()
    set(${result} ${found} PARENT_SCOPE)
endfunction()

# Looks for the header as the compiler would. The result is empty if it is none of ours.
function(folder_of_header file header result)
    cmake_path(GET file PARENT_PATH beside)
    foreach(place IN ITEMS ${beside} engine plugins ui)
        if(EXISTS "${ROOT}/${place}/${header}")
            cmake_path(SET path NORMALIZE "${place}/${header}")
            string(REGEX MATCH "^[^/]+/[^/]+" folder "${path}")
            set(${result} ${folder} PARENT_SCOPE)
            return()
        endif()
    endforeach()
    set(${result} "" PARENT_SCOPE)
endfunction()

function(check_file file)
    string(REGEX MATCH "^[^/]+/[^/]+" folder "${file}")
    string(REGEX REPLACE "^plugins/.*" "plugins" layer "${folder}")
    all_below(${layer} allowed)
    file(STRINGS "${ROOT}/${file}" lines REGEX "^ *# *include *[\"<]" ENCODING UTF-8)
    list(TRANSFORM lines REPLACE "^[^\"<]*[\"<]([^\">]+).*" "\\1" OUTPUT_VARIABLE headers)
    foreach(header IN LISTS headers)
        folder_of_header("${file}" "${header}" home)
        if(home AND NOT home STREQUAL folder AND NOT home IN_LIST allowed)
            string(APPEND faults "${file}: error: ${header} is of ${home}, which is not below ${folder}\n")
        endif()
        foreach(owner IN ITEMS ui/desktop engine/host)
            if(header MATCHES "${libraries_of_${owner}}" AND NOT folder STREQUAL owner)
                string(APPEND faults "${file}: error: only ${owner} may include ${header}\n")
            endif()
        endforeach()
    endforeach()
    set(faults "${faults}" PARENT_SCOPE)
endfunction()

file(GLOB_RECURSE files RELATIVE "${ROOT}" "${ROOT}/engine/*" "${ROOT}/plugins/*" "${ROOT}/ui/*")
list(FILTER files INCLUDE REGEX "\\.[ch](pp)?$")
if(NOT files)
    message(FATAL_ERROR "There are no sources under ${ROOT}.")
endif()
foreach(file IN LISTS files)
    check_file("${file}")
endforeach()
if(faults)
    message(NOTICE "${faults}")
    message(FATAL_ERROR "Includes must follow the table in engine/layers.cmake.")
endif()
