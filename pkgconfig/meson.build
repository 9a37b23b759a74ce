if meson.is_subproject()
  subdir_done()
endif

facts = {'version': meson.project_version()}
foreach name, folder : {
  'prefix': get_option('prefix'),
  'libdir': '${prefix}' / get_option('libdir'),
  'includedir': '${prefix}' / get_option('includedir'),
}
  # pkg-config splits flags at a bare space.
  facts += {name: folder.replace(' ', '\\ ')}
endforeach

configure_file(
  input: 'ultimadata.pc.in',
  output: 'ultimadata.pc',
  configuration: facts,
  install_dir: get_option('libdir') / 'pkgconfig',
)
