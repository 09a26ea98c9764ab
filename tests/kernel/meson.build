kernel_tests = files(
  'proof_rules_test.cpp',
)
