chc_tests = files('constraint_test.cpp', 'passes_test.cpp')
