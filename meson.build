project(
  'trawl',
  'cpp',
  version: '0.3.0',
  license: 'MIT',
  meson_version: '>=1.0',
  # Files are compiled in groups, which share the work on the standard library's templates.
  default_options: [
    'cpp_std=c++20',
    'debug=false',
    'optimization=2',
    'b_ndebug=true',
    'warning_level=2',
    'unity=on',
    'unity_size=12',
  ],
)

cpp = meson.get_compiler('cpp')
# Without it, the position-independent code of a library inlines none of its own functions.
add_project_arguments(cpp.get_supported_arguments('-fno-semantic-interposition'), language: 'cpp')
if get_option('b_sanitize') != 'none'
  # GCC's manual warns that sanitizers make this warning unreliable.
  add_project_arguments(cpp.get_supported_arguments('-Wno-maybe-uninitialized'), language: 'cpp')
endif
root_inc = include_directories('.')
with_python = get_option('python') != 'none'
# A project that has Trawl inside, and a wheel, want neither the executable nor the installed libraries.
is_embedded = meson.is_subproject() or get_option('python') == 'only'
with_cli = get_option('cli').disable_auto_if(is_embedded).allowed()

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

# CaDiCaL: the prefix that the user names, else the system's if it passes the self-test, else the subproject.
cadical_prefix = get_option('cadical_prefix')
cadical_archive = []
cadical_dirs = []
foreach source : cadical_prefix != '' ? ['prefix'] : ['system', 'subproject']
  if source == 'prefix'
    cadical_dirs = [cadical_prefix / 'lib', cadical_prefix / get_option('libdir'), cadical_prefix / 'build']
    cadical_dep = declare_dependency(
      compile_args: ['-isystem' + cadical_prefix / 'include', '-isystem' + cadical_prefix / 'src'],
      dependencies: cpp.find_library('cadical', dirs: cadical_dirs),
    )
  elif source == 'system'
    cadical_dep = cpp.find_library('cadical', required: false)
  else
    # pip builds in a clone of its own, where nobody has run ./dev.
    if get_option('python') == 'only' and not import('fs').exists('subprojects/cadical/unpacked/lib/libcadical.a')
      run_command('subprojects/cadical/fetch.sh', check: true)
    endif
    cadical = subproject('cadical')
    cadical_dep = cadical.get_variable('cadical_dep')
    cadical_archive = cadical.get_variable('cadical_archive')
  endif
  if not cadical_dep.found()
    continue
  endif
  self_test = cpp.run(
    files('src/packaging/cadical_self_test.cpp')[0],
    args: ['-std=c++20', '-I' + meson.current_source_dir()],
    dependencies: cadical_dep,
    name: 'self-test of CaDiCaL (' + source + ')',
  )
  if self_test.compiled() and self_test.returncode() == 0
    break
  elif source != 'system'
    error(
      'This CaDiCaL is refused, since it fails the self-test:',
      self_test.compiled() ? self_test.stdout().strip() + '.' : 'it lacks the propagator interface, or does not link.',
      'Versions 2.1.3, 2.2.0 and 3.0.0 pass. Name another with -Dcadical_prefix=DIR, or TRAWL_CADICAL_PREFIX for ./dev.',
    )
  endif
endforeach

subdir('solver')
solver_deps = [cadical_dep, flint_dep, gmp_dep, json_dep, robin_dep, threads_dep]
flint_link = static_library(
  'flint-link',
  flint_source,
  include_directories: root_inc,
  implicit_include_directories: false,
  dependencies: [flint_dep, gmp_dep],
)
solver_lib = static_library(
  'trawl-solver',
  solver_sources,
  objects: flint_link.extract_all_objects(recursive: false),
  include_directories: root_inc,
  implicit_include_directories: false,
  dependencies: solver_deps,
  install: not is_embedded,
)

subdir('src')

if with_cli
  subdir('src/packaging/start')
  trawl_exe = executable(
    'trawl',
    main_source,
    cpp_args: version_args,
    dependencies: start_deps + [layer_deps['cli']],
    install: true,
  )
endif

if with_tests
  subdir('tests')
endif
