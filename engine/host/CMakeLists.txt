if(BACKPORCH_SANITIZE STREQUAL thread)
    # See tests/threads.
    set_source_files_properties(workers.cpp PROPERTIES HEADER_FILE_ONLY ON)
endif()
backporch_library(backporch_host)
target_link_libraries(backporch_host PUBLIC backporch_signal Threads::Threads
                      PRIVATE PkgConfig::avutil TBB::tbb ${CMAKE_DL_LIBS})
