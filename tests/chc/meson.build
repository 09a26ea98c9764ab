chc_tests = []
