# On Windows, programs get their arguments as UTF-8 and need none of the compiler's DLLs.
platform_dep = declare_dependency()
if host_machine.system() == 'windows'
  platform_dep = declare_dependency(
    sources: import('windows').compile_resources('windows.rc'),
    link_args: '-static',
  )
endif

subdir('cli')
subdir('sample')

example_programs = {}
foreach name : ['draw_frame', 'find_containers', 'list_archive', 'print_party', 'render_view']
  example_programs += {name: executable(name, name + '.c', dependencies: [ultimadata_dep, platform_dep])}
endforeach

# Meson's other ways of finding SDL would give a cross build this machine's.
sdl_dep = dependency('sdl2', version: '>= 2.0.18', method: 'pkg-config', include_type: 'system', required: false)
if sdl_dep.found()
  executable('viewer', 'viewer.c', dependencies: [ultimadata_dep, sdl_dep])
endif
