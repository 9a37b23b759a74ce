lib_sources += files(
  'cpu.c',
  'decode.c',
  'decode_delta.c',
  'draw.c',
  'kernels.c',
  'kernels_avx2.c',
  'kernels_avx512.c',
  'kernels_neon.c',
  'runs.c',
)
