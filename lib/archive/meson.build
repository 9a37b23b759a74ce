lib_sources += files(
  'archive.c',
  'builder.c',
  'flex.c',
  'iff.c',
  'layout.c',
  'members.c',
  'table.c',
  'u8_save.c',
  'zip.c',
)
