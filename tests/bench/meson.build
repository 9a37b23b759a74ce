subdir('codec')

bench = executable(
  'bench',
  files('bench.c', 'frames.c', 'growth.c', 'plain.c', 'world.c'),
  dependencies: ultimadata_dep,
)
