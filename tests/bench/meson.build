subdir('codec')

bench = executable(
  'bench',
  files('bench.c', 'frames.c', 'growth.c', 'ordering.c', 'plain.c', 'world.c'),
  dependencies: internal_dep,
)

bench_env = {'UD_BENCH': bench.full_path(), 'UD_COMMAND': cli.full_path(), 'UD_SAMPLE': sample.full_path()}
foreach name : ['frames', 'world', 'growth', 'ordering', 'render', 'export']
  benchmark(
    name,
    python,
    args: [files('run.py'), name],
    env: bench_env,
    depends: [bench, cli, sample],
    timeout: 900,
    verbose: true,
  )
endforeach
