public_includes = include_directories('.')

install_subdir('ultimadata', install_dir: get_option('includedir'))
