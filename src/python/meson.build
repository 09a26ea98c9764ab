python_installation = import('python').find_installation(pure: false)
binding_sources = files('module.cpp', 'parts.cpp', 'solvers.cpp', 'terms.cpp')

# The package is put together in this folder of the build, where the tests import it.
python_path = meson.current_build_dir()
subdir('trawl')
