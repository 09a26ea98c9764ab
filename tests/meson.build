subdir('solver')
subdir('kernel')
subdir('lower')
subdir('check')
subdir('smtlib')
subdir('chc')
subdir('witness')
subdir('transform')
subdir('engine')
subdir('temporal')
subdir('vmt')
subdir('api')
subdir('cli')
subdir('extend')

test_env = {
  'TRAWL': meson.project_build_root() / 'trawl',
  'TRAWL_EXTENDED': extended_exe.full_path(),
  'TRAWL_SOURCE': meson.project_source_root(),
}
test_main = static_library('test-main', 'main.cpp', override_options: ['optimization=0'], build_by_default: false)

# Each suite, with the highest layer that it links.
suites = {
  'solver': [solver_tests, 'solver'],
  'kernel': [kernel_tests, 'check'],
  'lower': [lower_tests, 'lower'],
  'check': [check_tests, 'session'],
  'smtlib': [smtlib_tests, 'session'],
  'chc': [chc_tests, 'session'],
  'witness': [witness_tests, 'session'],
  'transform': [transform_tests, 'session'],
  'engine': [engine_tests, 'session'],
  'temporal': [temporal_tests, 'session'],
  'vmt': [vmt_tests, 'session'],
  'api': [api_tests, 'api'],
  'cli': [cli_tests, 'cli'],
}
programs = [test_main, extended_exe]
foreach name, suite : suites
  if suite[0].length() > 0
    program = executable(
      'test-' + name,
      suite[0],
      link_with: test_main,
      cpp_args: '-DDOCTEST_CONFIG_SUPER_FAST_ASSERTS',
      dependencies: [layer_deps[suite[1]], doctest_dep],
      include_directories: public_inc,
      # The others spend their time in the libraries.
      override_options: ['optimization=' + (name == 'solver' ? '1' : '0')],
      build_by_default: false,
    )
    programs += program
    test(name, program, env: test_env, timeout: 900, depends: name == 'cli' ? [trawl_exe, extended_exe] : [])
  endif
endforeach

alias_target('test-programs', programs + api_examples + (with_python ? python_package : []))

# Debian's own Python sees Debian's modules.
python = find_program('/usr/bin/python3', 'python3', required: false)
if python.found()
  foreach name : ['benchmarks', 'clients', 'competition', 'docs', 'install', 'theories']
    test(
      name,
      python,
      args: ['-m', 'pytest', '-q', 'tests' / name],
      env: test_env + {'TRAWL_BUILD': meson.project_build_root()},
      workdir: meson.project_source_root(),
      suite: 'tools',
      timeout: 900,
    )
  endforeach
endif

if with_python
  test(
    'python',
    python_installation,
    args: ['-m', 'pytest', '-q', 'tests/python'],
    env: test_env + {'PYTHONPATH': python_path},
    workdir: meson.project_source_root(),
    suite: 'tools',
    timeout: 900,
  )
endif

if import('fs').exists('fuzz/meson.build')
  subdir('fuzz')
endif
