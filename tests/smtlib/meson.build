smtlib_tests = files('horn_test.cpp', 'input_test.cpp', 'script_test.cpp', 'terms_test.cpp')
