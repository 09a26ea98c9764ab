solver_tests = files(
  'differential_test.cpp',
  'interpolate_test.cpp',
  'number_test.cpp',
  'project_test.cpp',
  'theories_test.cpp',
  'solver_test.cpp',
)
