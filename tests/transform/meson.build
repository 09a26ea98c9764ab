transform_tests = files('clauses_test.cpp', 'referee_test.cpp', 'rules_test.cpp')
