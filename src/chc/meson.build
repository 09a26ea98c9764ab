chc_sources = files(
  'polynomial.cpp',
  'witness.cpp',
)
