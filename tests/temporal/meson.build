temporal_tests = files('answers_test.cpp', 'finite_test.cpp', 'proofs_test.cpp', 'reader_test.cpp')
