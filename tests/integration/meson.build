subdir('check')
subdir('codec')
subdir('exports')

foreach name : ['files', 'interface', 'round_trips', 'sample', 'saves', 'u7_world', 'u8_world']
  test(
    'integration-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: python_env,
    depends: python_needs,
    suite: 'integration',
    timeout: 600,
  )
endforeach
