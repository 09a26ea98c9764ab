witness_tests = []
