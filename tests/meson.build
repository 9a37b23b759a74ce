check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif

python = find_program('python3')

subdir('unit')
subdir('integration')
subdir('corpus')
subdir('bench')
