lib_sources += files(
  'cache.c',
  'game.c',
  'items.c',
  'map.c',
  'ordering.c',
  'save.c',
  'tables.c',
  'types.c',
  'usecode.c',
)
