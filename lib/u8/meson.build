lib_sources += files(
  'build_cache.c',
  'builder.c',
  'cache.c',
  'eggs.c',
  'game.c',
  'items.c',
  'map.c',
  'ordering.c',
  'save.c',
  'tables.c',
  'types.c',
  'usecode.c',
)
