api_tests = files('api_test.cpp')

foreach name : ['horn', 'smt']
  example = executable(
    'example-' + name,
    'examples' / name + '.cpp',
    include_directories: public_inc,
    dependencies: layer_deps['api'],
  )
  test('example-' + name, example)
endforeach
