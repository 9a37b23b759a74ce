check_dep = dependency('check', required: get_option('tests'))
if not check_dep.found()
  subdir_done()
endif


subdir('unit')
subdir('safety')
if not get_option('examples') or meson.is_cross_build()
  subdir_done()
endif

# The first Python on the path is often not the one that the system's packages serve.
python = disabler()
foreach name : ['/usr/bin/python3', 'python3']
  candidate = find_program(name, required: false)
  if candidate.found() and run_command(candidate, '-c', 'import numpy, PIL', check: false).returncode() == 0
    python = candidate
  endif
endforeach
if not python.found()
  warning('No Python with Pillow and NumPy, so only the unit tests will run')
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
subdir('fuzz')
subdir('bench')
