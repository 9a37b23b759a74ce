subdir('cli')
subdir('sample')

example_programs = {}
foreach name : ['draw_frame', 'find_containers', 'list_archive', 'print_party', 'render_view']
  example_programs += {name: executable(name, name + '.c', dependencies: ultimadata_dep)}
endforeach
