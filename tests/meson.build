check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif

python = find_program('python3')

subdir('unit')
if not get_option('examples') or meson.is_cross_build()
  subdir_done()
endif

# What the Python tests run.
programs = example_programs + {'command': cli, 'sample': sample}
python_env = environment({'PYTHONPATH': meson.current_source_dir() / 'python', 'PYTHONDONTWRITEBYTECODE': '1'})
python_needs = []
foreach name, program : programs
  python_env.set('UD_' + name.to_upper(), program.full_path())
  python_needs += program
endforeach

subdir('integration')
subdir('corpus')
subdir('bench')
