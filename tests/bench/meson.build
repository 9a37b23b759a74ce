subdir('codec')

executable('bench-frames', 'frames.c', 'bench.c', dependencies: ultimadata_dep)
