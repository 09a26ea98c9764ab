kernel_tests = files(
  'proof_prover_test.cpp',
  'proof_random_test.cpp',
  'proof_rules_test.cpp',
)
