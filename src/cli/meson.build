cli_sources = files(
  'allocators.cpp',
  'arguments.cpp',
  'console.cpp',
  'eldarica_flags.cpp',
  'numbers.cpp',
  'option_list.cpp',
  'report.cpp',
  'run.cpp',
  'watchdog.cpp',
  'z3_flags.cpp',
)
main_source = files('main.cpp', 'small_blocks.cpp')
