if meson.is_cross_build() or host_machine.system() != 'linux'
  subdir_done()
endif

safety_support = static_library(
  'safety-support',
  'support/hostile_files.c',
  'support/hostile_games.c',
  'support/meter.c',
  'support/samples.c',
  'support/swell.c',
  'support/tour.c',
  'support/tour_files.c',
  'support/tour_games.c',
  dependencies: support_dep,
)

foreach name : ['changing', 'failing', 'freeing', 'limits', 'round_trips', 'threads', 'truncation']
  test(
    'safety-' + name,
    executable('safety-' + name, name + '.c', link_with: safety_support, dependencies: support_dep),
    suite: name == 'threads' ? ['safety', 'threads'] : 'safety',
    timeout: 600,
  )
endforeach
