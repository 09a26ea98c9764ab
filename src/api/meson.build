api_sources = files(
  'context.cpp',
  'engine_parts.cpp',
  'extensions.cpp',
  'horn.cpp',
  'inspect.cpp',
  'smt.cpp',
  'solver_parts.cpp',
  'term.cpp',
  'termination.cpp',
  'types.cpp',
)
public_headers = files('trawl/extend.hpp', 'trawl/horn.hpp', 'trawl/smt.hpp', 'trawl/term.hpp', 'trawl/termination.hpp')
# Where <trawl/...> is found.
public_inc = include_directories('.')
