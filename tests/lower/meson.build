lower_tests = files('operators_test.cpp', 'syntax_test.cpp', 'words_test.cpp')
