support_dep = declare_dependency(
  link_with: static_library(
    'test-support',
    'support/blob.c',
    'support/containers.c',
    'support/disk.c',
    'support/heap.c',
    'support/pictures.c',
    'support/saves.c',
    'support/scratch.c',
    'support/support.c',
    'support/u7_install.c',
    'support/u8_install.c',
    'support/views.c',
    dependencies: [check_dep, internal_dep],
  ),
  include_directories: 'support',
  dependencies: [check_dep, internal_dep, dependency('threads')],
)

# Each folder names its test files in `unit_tests`; each file is one program.
foreach area : ['core', 'rle', 'codec', 'archive', 'graphics', 'world', 'u7', 'game', 'u8', 'saves', 'builder']
  subdir(area)
  foreach name : unit_tests
    program = executable('test-@0@-@1@'.format(area, name), area / name + '.c', dependencies: support_dep)
    test(area + '-' + name, program, suite: 'unit', timeout: 600)
  endforeach
endforeach
