benchmark('codec', executable('bench-codec', 'codec.c', dependencies: internal_dep), timeout: 600, verbose: true)
