engine_tests = files(
  'accelerate_test.cpp',
  'baselines_test.cpp',
  'portfolio_test.cpp',
  'summaries_test.cpp',
  'trl_test.cpp',
)
