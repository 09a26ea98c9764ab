api_sources = files('context.cpp', 'horn.cpp', 'smt.cpp', 'term.cpp')
public_headers = files('trawl/horn.hpp', 'trawl/smt.hpp', 'trawl/term.hpp')
# Where <trawl/...> is found.
public_inc = include_directories('.')
