random_horn = files('random_horn.cpp', 'trial.cpp')
witness_tests = files('derivation_test.cpp', 'model_test.cpp', 'random_test.cpp') + random_horn

executable('fuzz-pipeline', 'fuzz_pipeline.cpp', random_horn, dependencies: layer_deps['session'], build_by_default: false)
