lib_sources += files(
  'charset.c',
  'encode.c',
  'font.c',
  'frame.c',
  'frame_load.c',
  'palette.c',
  'palette_gimp.c',
  'shape.c',
  'shape_builder.c',
  'shape_set.c',
  'surface.c',
  'translucency.c',
)
