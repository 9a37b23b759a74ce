lib_sources += files(
  'install.c',
  'open.c',
  'patch.c',
  'saves.c',
)
