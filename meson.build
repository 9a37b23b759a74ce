project(
  'libultimadata',
  'c',
  version: '1.0.0',
  license: 'MIT',
  meson_version: '>= 1.0',
  default_options: [
    'c_std=c11',
    'warning_level=3',
    'buildtype=debugoptimized',
    'default_library=both',
  ],
)

cc = meson.get_compiler('c')
add_project_arguments(
  cc.get_supported_arguments(
    '-Wcast-qual',
    '-Wconversion',
    '-Wformat=2',
    '-Wmissing-prototypes',
    '-Wshadow',
    '-Wstrict-prototypes',
    '-Wundef',
    '-Wvla',
    '-Wwrite-strings',
  ),
  language: 'c',
)
if host_machine.system() != 'windows'
  add_project_arguments('-D_XOPEN_SOURCE=700', '-D_FILE_OFFSET_BITS=64', language: 'c')
endif

subdir('include')
subdir('lib')
subdir('pkgconfig')

# An engine that embeds the library wants the library alone.
if not meson.is_subproject()
  if get_option('examples')
    subdir('examples')
  endif
  subdir('tests')
  subdir('doc')
endif
