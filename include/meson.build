public_includes = include_directories('.')

# An engine that embeds the library does not ship its headers.
if not meson.is_subproject()
  install_subdir('ultimadata', install_dir: get_option('includedir'))
endif
