# Declares the files that fetch.sh unpacks.
project('cadical', 'cpp', license: 'MIT')

if not import('fs').exists('unpacked/lib/libcadical.a')
  error('No CaDiCaL with the user-propagator interface. Run "./dev setup", or pass -Dcadical_prefix=DIR.')
endif

cadical_archive = files('unpacked/lib/libcadical.a')
cadical_dep = declare_dependency(
  compile_args: '-isystem' + meson.current_source_dir() / 'unpacked/include',
  dependencies: meson.get_compiler('cpp').find_library(
    'cadical',
    dirs: meson.current_source_dir() / 'unpacked/lib',
    static: true,
  ),
)
