project(
  'trawl',
  'cpp',
  version: '0.1.0',
  license: 'MIT',
  meson_version: '>=1.0',
  default_options: ['cpp_std=c++20', 'debug=false', 'optimization=2', 'b_ndebug=true', 'warning_level=2'],
)

cpp = meson.get_compiler('cpp')
root_inc = include_directories('.')
with_cli = get_option('cli').disable_auto_if(meson.is_subproject()).allowed()

gmp_dep = dependency('gmp')
flint_dep = cpp.find_library('flint', has_headers: 'flint/fmpz_mat.h')
zlib_dep = dependency('zlib')
threads_dep = dependency('threads')
json_dep = dependency('nlohmann_json')
cli11_dep = dependency('CLI11', required: with_cli)
cpp.has_header('tsl/robin_map.h', required: true)
robin_dep = declare_dependency()
with_tests = with_cli and cpp.has_header('doctest/doctest.h', required: get_option('tests'))
doctest_dep = declare_dependency()

# CaDiCaL: the prefix that the user names, else the system's if it has the interface, else the subproject.
cadical_probe = files('src/packaging/cadical_probe.cpp')
cadical_prefix = get_option('cadical_prefix')
cadical_archive = []
cadical_dirs = []
if cadical_prefix != ''
  cadical_dirs = [cadical_prefix / 'lib', cadical_prefix / get_option('libdir'), cadical_prefix / 'build']
  cadical_dep = declare_dependency(
    compile_args: ['-isystem' + cadical_prefix / 'include', '-isystem' + cadical_prefix / 'src'],
    dependencies: cpp.find_library('cadical', dirs: cadical_dirs),
  )
  if not cpp.links(cadical_probe[0], dependencies: cadical_dep, name: 'CaDiCaL with the user-propagator interface')
    error('The CaDiCaL in', cadical_prefix, 'lacks the user-propagator interface of version 2.1.')
  endif
else
  cadical_dep = cpp.find_library('cadical', required: false)
  if not (cadical_dep.found() and cpp.links(cadical_probe[0], dependencies: cadical_dep, name: 'system CaDiCaL 2.1'))
    cadical = subproject('cadical')
    cadical_dep = cadical.get_variable('cadical_dep')
    cadical_archive = cadical.get_variable('cadical_archive')
  endif
endif

subdir('solver')
solver_deps = [cadical_dep, flint_dep, gmp_dep, json_dep, robin_dep, threads_dep]
solver_lib = static_library(
  'trawl-solver',
  solver_sources,
  include_directories: root_inc,
  implicit_include_directories: false,
  dependencies: solver_deps,
  install: not meson.is_subproject(),
)

subdir('src')

if with_cli
  trawl_exe = executable(
    'trawl',
    main_source,
    cpp_args: version_args,
    dependencies: layer_deps['cli'],
    install: true,
  )
endif

if with_tests
  subdir('tests')
endif
