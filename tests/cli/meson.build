cli_tests = []
