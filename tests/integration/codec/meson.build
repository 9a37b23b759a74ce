codec_driver = executable(
  'codec-driver',
  'driver.c',
  dependencies: [internal_dep, dependency('threads')],
)

if not meson.is_cross_build()
  foreach name : ['zlib', 'png']
    test(
      'codec-against-' + name,
      python,
      args: ['-B', files('test_@0@.py'.format(name)), codec_driver],
      suite: 'integration',
      timeout: 600,
    )
  endforeach
endif
