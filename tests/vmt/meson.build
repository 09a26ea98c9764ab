vmt_tests = files('answers_test.cpp', 'finite_test.cpp', 'reader_test.cpp', 'witness_test.cpp')
