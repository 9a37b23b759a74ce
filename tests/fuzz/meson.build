if host_machine.system() == 'windows'
  subdir_done()
endif

manifest_parser = []
foreach name : ['formats', 'manifest', 'manifest_parse', 'paths', 'platform_posix', 'report', 'table', 'words']
  manifest_parser += files('../../examples/cli' / name + '.c')
endforeach

fuzz_library = static_library(
  'fuzz-targets',
  'fuzz.c',
  'stage.c',
  'tour.c',
  'targets/archive.c',
  'targets/inflate.c',
  'targets/manifest.c',
  'targets/map.c',
  'targets/palette.c',
  'targets/png.c',
  'targets/rebuild.c',
  'targets/retable.c',
  'targets/rewrite.c',
  'targets/save.c',
  'targets/shape.c',
  'targets/tables.c',
  'targets/text.c',
  manifest_parser,
  include_directories: '.',
  c_args: '-Dput_text=put_table_text', # The command and blob.h each have one.
  dependencies: support_dep,
)

fuzz_replay = executable(
  'fuzz-replay',
  'file_seeds.c',
  'game_seeds.c',
  'replay.c',
  link_with: fuzz_library,
  dependencies: support_dep,
)
test('fuzz-seeds', fuzz_replay, suite: 'fuzz', timeout: 600)
test('fuzz-findings', executable('fuzz-findings', 'findings.c', dependencies: support_dep), suite: 'fuzz', timeout: 600)

# For run.sh, which configures a build with this flag.
if ' '.join(get_option('c_args')).contains('-fsanitize=fuzzer-no-link')
  executable(
    'fuzzer',
    'libfuzzer.c',
    link_with: fuzz_library,
    link_args: '-fsanitize=fuzzer',
    dependencies: support_dep,
  )
endif
