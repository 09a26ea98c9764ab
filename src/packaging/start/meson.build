# What lets the executable start sooner. Each shared library costs up to some milliseconds to load, and the median
# problem takes thirty. Whatever a system lacks for this is linked as usual.
start_deps = []
if not get_option('quick_start') or get_option('b_sanitize') != 'none'
  subdir_done()
endif

static_runtime = ['-static-libstdc++', '-static-libgcc']
if cpp.links('int main() { try { throw 0; } catch (int) {} }', args: static_runtime, name: 'static libstdc++')
  start_deps += declare_dependency(link_args: static_runtime)
endif

static_zlib = cpp.find_library('z', static: true, required: false)
if static_zlib.found() and cpp.links(
  '#include <zlib.h>\nint main() { return inflate(nullptr, 0); }',
  dependencies: static_zlib,
  name: 'static zlib',
)
  start_deps += static_zlib
endif

dl_dep = dependency('dl', required: false)
flint_path = cpp.run(
  '''#include <dlfcn.h>
  #include <stdio.h>
  #include <flint/flint.h>
  int main() {
    Dl_info found;
    return dladdr(reinterpret_cast<void *>(&flint_cleanup), &found) == 0 || puts(found.dli_fname) < 0;
  }''',
  dependencies: [flint_dep, gmp_dep, dl_dep],
  name: 'the path of FLINT',
)
if flint_path.compiled() and flint_path.returncode() == 0 and flint_path.stdout().contains('/libflint.so')
  late_flint = static_library(
    'late-flint',
    'late_flint.cpp',
    cpp_args: '-DTRAWL_FLINT_PATH="@0@"'.format(flint_path.stdout().strip()),
    include_directories: root_inc,
    implicit_include_directories: false,
    dependencies: [gmp_dep, dl_dep],
  )
  start_deps += declare_dependency(link_whole: late_flint, dependencies: dl_dep)
endif
