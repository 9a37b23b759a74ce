export_sources = files(
  'animate.c',
  'apng.c',
  'atlas.c',
  'contents.c',
  'figure.c',
  'label.c',
  'packing.c',
  'sprite_list.c',
  'text_file.c',
  'tiled.c',
  'tileset.c',
)
