foreach name, suite : {
  'animate': 'integration',
  'atlas': 'integration',
  'tiled': 'integration',
  'rasterizer': 'integration',
  'corpus': 'corpus',
}
  test(
    suite + '-exports-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: python_env,
    depends: python_needs,
    suite: suite,
    timeout: 600,
  )
endforeach
