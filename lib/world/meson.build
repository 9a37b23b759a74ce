lib_sources += files(
  'display.c',
  'game.c',
  'list.c',
  'map.c',
  'objects.c',
  'order.c',
  'paint.c',
  'save.c',
  'scene.c',
  'sprite_cache.c',
  'tables.c',
  'view.c',
)
