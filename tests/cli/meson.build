# The fuzz target reads saved witnesses, so it needs more layers than the reader's own suite links.
cli_tests = files(
  '../fuzz/reader_target.cpp',
  '../fuzz/reader_test.cpp',
  '../fuzz/systems_target.cpp',
  'arguments_test.cpp',
  'check_test.cpp',
  'extension_test.cpp',
  'process.cpp',
  'program_test.cpp',
  'released_test.cpp',
  'termination_test.cpp',
  'vmt_test.cpp',
)
