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
lib_c_args = ['-DUD_BUILDING', '-DUD_VERSION="@0@"'.format(meson.project_version())]
lib_link_args = []
lib_link_depends = []
if host_machine.system() == 'windows'
  # A list of exports serves the DLL alone, where dllexport would also mark the static library.
  exports = []
  foreach word : import('fs').read('ultimadata.map').split()
    if word.startswith('ud_')
      exports += word.strip(';')
    endif
  endforeach
  definitions = configure_file(
    input: 'ultimadata.def.in',
    output: 'ultimadata.def',
    configuration: {'exports': '\n'.join(exports)},
  )
  # With -static, the DLL needs none of the compiler's own.
  lib_link_args += [meson.current_build_dir() / 'ultimadata.def', '-static']
  lib_link_depends += definitions

  # Here GCC spills AVX registers with aligned moves, to a stack that it has not aligned.
  if cc.get_id() == 'gcc' and host_machine.cpu_family() in ['x86', 'x86_64']
    lib_c_args += '-Wa,-muse-unaligned-vector-move'
    assert(cc.has_argument(lib_c_args[-1]), 'GCC for Windows needs binutils 2.38 or later')
  endif
elif host_machine.system() != 'darwin'
  lib_link_args += '-Wl,--version-script=' + version_script
  lib_link_depends += version_script
endif

libultimadata = library(
  'ultimadata',
  lib_sources,
  c_args: lib_c_args,
  include_directories: [public_includes, private_includes],
  gnu_symbol_visibility: 'hidden',
  link_args: lib_link_args,
  link_depends: lib_link_depends,
  version: meson.project_version(),
  # In a subproject the default would be the engine's standard.
  override_options: ['c_std=c11'],
  # An engine that embeds the library has only the shared one to install.
  install: not meson.is_subproject() or get_option('default_library') != 'static',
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
