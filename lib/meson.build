private_includes = include_directories('.')

lib_sources = []
subdir('core')
subdir('rle')
subdir('codec')
subdir('archive')
subdir('graphics')
subdir('world')
subdir('u7')
subdir('u8')
subdir('game')

version_script = meson.current_source_dir() / 'ultimadata.map'
lib_link_args = []
if host_machine.system() not in ['windows', 'darwin']
  lib_link_args += '-Wl,--version-script=' + version_script
endif

libultimadata = library(
  'ultimadata',
  lib_sources,
  c_args: ['-DUD_BUILDING', '-DUD_VERSION="@0@"'.format(meson.project_version())],
  include_directories: [public_includes, private_includes],
  gnu_symbol_visibility: 'hidden',
  link_args: lib_link_args,
  link_depends: version_script,
  version: meson.project_version(),
  install: true,
)

ultimadata_dep = declare_dependency(link_with: libultimadata, include_directories: public_includes)
meson.override_dependency('ultimadata', ultimadata_dep)

# For tests that reach below the public interface.
internal_dep = declare_dependency(
  link_with: static_library(
    'ultimadata-internal',
    objects: libultimadata.extract_all_objects(recursive: true),
    build_by_default: false,
  ),
  include_directories: [public_includes, private_includes],
)
