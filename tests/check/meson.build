check_tests = files(
  'derivation_test.cpp',
  'induction_test.cpp',
  'kernel_test.cpp',
  'model_test.cpp',
)
