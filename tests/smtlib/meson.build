smtlib_tests = []
