if get_option('examples')
  install_man('ultimadata.1')
endif

doxygen = find_program('doxygen', required: get_option('docs'), native: true)
if not doxygen.found()
  subdir_done()
endif

doxyfile = configure_file(
  input: 'Doxyfile.in',
  output: 'Doxyfile',
  configuration: {
    'version': meson.project_version(),
    'source': meson.project_source_root(),
    'output': meson.current_build_dir(),
  },
)

# Writes doc/html in the build folder.
run_target('docs', command: [doxygen, doxyfile])
