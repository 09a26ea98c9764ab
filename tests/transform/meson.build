transform_tests = files('clauses_test.cpp', 'control_test.cpp', 'programs_test.cpp', 'referee_test.cpp', 'residues_test.cpp', 'rules_test.cpp')
