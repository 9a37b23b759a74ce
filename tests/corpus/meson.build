foreach name : ['files', 'saves', 'u7_world', 'u8_world']
  test(
    'corpus-' + name,
    python,
    args: files('test_@0@.py'.format(name)),
    env: python_env,
    depends: python_needs,
    suite: 'corpus',
    timeout: 600,
  )
endforeach
