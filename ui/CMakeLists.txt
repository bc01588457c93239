add_subdirectory(draw)
add_subdirectory(session)
add_subdirectory(desktop)
add_subdirectory(cli)
