install_headers(public_headers, subdir: 'trawl')
install_data('../../LICENSE', '../../NOTICE', install_dir: get_option('datadir') / 'doc/trawl')

if with_cli
  install_man(configure_file(input: 'trawl.1.in', output: 'trawl.1', configuration: {'VERSION': meson.project_version()}))
  subdir('completion')
endif

# The libraries are static, so a program that uses them links CaDiCaL too. A fetched copy is installed out of the way.
if cadical_archive.length() > 0
  install_data(cadical_archive, install_dir: get_option('libdir') / 'trawl')
  cadical_dirs = ['${libdir}/trawl']
endif
solver_link_args = ['-L${libdir}', '-ltrawl-solver']
foreach dir : cadical_dirs
  solver_link_args += '-L' + dir
endforeach

pkgconfig = import('pkgconfig')
pkgconfig.generate(
  name: 'trawl-solver',
  description: 'The incremental SMT solver under Trawl; its public interface is in the module trawl',
  libraries: solver_link_args + ['-lcadical', '-lflint', '-pthread'],
  requires: 'gmp',
)
pkgconfig.generate(
  name: 'trawl',
  description: 'Solvers for constrained Horn clauses and for SMT',
  libraries: ['-L${libdir}', '-ltrawl'],
  requires: ['trawl-solver', 'zlib'],
)
