lib_sources += files(
  'builder.c',
  'install.c',
  'open.c',
  'patch.c',
  'saves.c',
)
