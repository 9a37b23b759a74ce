check_sources = files(
  'archives.c',
  'art.c',
  'check.c',
  'findings.c',
  'install.c',
  'lone_game.c',
  'roles.c',
  'states.c',
  'tables.c',
)
