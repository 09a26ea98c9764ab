python_sources = [
  '__init__.py',
  '_adapters.py',
  '_core.pyi',
  '_frames.py',
  '_options.py',
  '_printing.py',
  '_session.py',
  '_signatures.py',
  '_smtlib.py',
  '_sources.py',
  '_spelling.py',
  '_tables.py',
  '_translation.py',
  'bitvectors.py',
  'constructors.py',
  'datatypes.py',
  'derivation.py',
  'errors.py',
  'horn.py',
  'ltl.py',
  'model.py',
  'parts.py',
  'problems.py',
  'projections.py',
  'py.typed',
  'results.py',
  'smt.py',
  'sorts.py',
  'structure.py',
  'temporal.py',
  'terms.py',
  'values.py',
]
installs_python = get_option('python') != 'build'

python_package = [
  python_installation.extension_module(
    '_core',
    binding_sources,
    cpp_args: version_args,
    include_directories: public_inc,
    implicit_include_directories: false,
    dependencies: [
      python_installation.dependency().as_system(),
      dependency('pybind11', version: '>=2.10', include_type: 'system'),
      layer_deps['api'].partial_dependency(links: true, link_args: true),
    ],
    # Another module in the process may have another CaDiCaL.
    link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
    # Its time goes to the library, and pybind11 is slow to optimise.
    override_options: get_option('optimization') == '0' ? [] : ['optimization=1'],
    build_by_default: installs_python,
    install: installs_python,
    subdir: 'trawl',
  ),
]
foreach source : python_sources
  python_package += import('fs').copyfile(source)
endforeach
alias_target('python-package', python_package)

if installs_python
  # The module has CaDiCaL inside, whose notice must go with it.
  python_installation.install_sources(python_sources, files('../../../NOTICE'), subdir: 'trawl')
endif
