lib_sources += files('adler32.c', 'crc32.c', 'inflate.c')
