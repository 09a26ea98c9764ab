solver_tests = files(
  'differential_test.cpp',
  'project_test.cpp',
)
