lib_sources += files(
  'array.c',
  'context.c',
  'error.c',
  'fields.c',
  'file.c',
  'folder.c',
  'handle.c',
  'output.c',
  'sized.c',
  'text.c',
  host_machine.system() == 'windows' ? 'system_windows.c' : 'system_posix.c',
)
