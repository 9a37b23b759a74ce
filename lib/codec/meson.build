lib_sources += files(
  'adler32.c',
  'block.c',
  'crc32.c',
  'deflate.c',
  'huffman.c',
  'inflate.c',
  'png_reader.c',
  'png_rows.c',
  'png_writer.c',
  'tokens.c',
)
