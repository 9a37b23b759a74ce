rewrite = executable('rewrite', 'rewrite.c', dependencies: ultimadata_dep)
python_env.set('UD_REWRITE', rewrite.full_path())
python_needs += rewrite

foreach name : ['rewriting', 'files', 'round_trips', 'saves', 'u7_world', 'u8_world']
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
