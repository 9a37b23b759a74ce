subdir('cli')
subdir('sample')

example_programs = {}
foreach name : ['draw_frame', 'list_archive']
  example_programs += {name: executable(name, name + '.c', dependencies: ultimadata_dep)}
endforeach
