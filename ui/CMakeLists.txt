add_subdirectory(draw)
add_subdirectory(session)
add_subdirectory(cli)
