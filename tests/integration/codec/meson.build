codec_driver = executable(
  'codec-driver',
  'driver.c',
  dependencies: [internal_dep, dependency('threads')],
)
image_driver = executable('image-driver', 'image_driver.c', dependencies: internal_dep)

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
  foreach name : ['png_reader', 'matching', 'ipack']
    test(
      'image-' + name,
      python,
      args: [files('test_@0@.py'.format(name)), image_driver],
      env: python_env,
      suite: 'integration',
      timeout: 600,
    )
  endforeach
endif
