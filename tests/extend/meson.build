# A program with a part of each kind, right and wrong, for the tests of the folder cli.
extended_exe = executable(
  'extended-trawl',
  'parts.cpp',
  include_directories: public_inc,
  dependencies: layer_deps['cli'],
  override_options: ['optimization=0'],
  build_by_default: false,
)
