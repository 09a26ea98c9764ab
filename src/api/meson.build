api_sources = files(
  'context.cpp',
  'declarations.cpp',
  'engine_parts.cpp',
  'extensions.cpp',
  'horn.cpp',
  'horn_evidence.cpp',
  'inspect.cpp',
  'language.cpp',
  'model.cpp',
  'normal_backend.cpp',
  'normal_form.cpp',
  'projections.cpp',
  'smt.cpp',
  'solver_parts.cpp',
  'structure.cpp',
  'term.cpp',
  'termination.cpp',
  'theories.cpp',
  'typed_backend.cpp',
  'types.cpp',
  'vocabulary.cpp',
)
public_headers = files(
  'trawl/extend.hpp',
  'trawl/horn.hpp',
  'trawl/smt.hpp',
  'trawl/structure.hpp',
  'trawl/term.hpp',
  'trawl/termination.hpp',
  'trawl/theories.hpp',
)
# Where <trawl/...> is found.
public_inc = include_directories('.')
