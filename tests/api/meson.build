api_tests = files(
  'api_test.cpp',
  'clauses_test.cpp',
  'extensions_test.cpp',
  'parts_test.cpp',
  'rules_test.cpp',
  'script_test.cpp',
  'structure_test.cpp',
  'termination_test.cpp',
  'theories_test.cpp',
  'types_test.cpp',
  'vmt_test.cpp',
)

api_examples = []
foreach name : ['horn', 'smt', 'theories']
  example = executable(
    'example-' + name,
    'examples' / name + '.cpp',
    include_directories: public_inc,
    dependencies: layer_deps['api'],
    build_by_default: false,
  )
  api_examples += example
  test('example-' + name, example)
endforeach
