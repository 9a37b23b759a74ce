suites = {'corpus': 'corpus', 'damage': 'integration', 'installs': 'integration', 'report': 'integration'}
foreach name, suite : suites
  test(
    suite + '-check' + (name == suite ? '' : '-' + name),
    python,
    args: files('test_@0@.py'.format(name)),
    env: python_env,
    depends: python_needs,
    suite: suite,
    timeout: 600,
  )
endforeach
