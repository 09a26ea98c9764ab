solver_tests = []
