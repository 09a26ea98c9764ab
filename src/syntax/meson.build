syntax_sources = files(
  'apply.cpp',
  'compute.cpp',
  'evaluate.cpp',
  'names.cpp',
  'polarity.cpp',
  'sorts.cpp',
  'terms.cpp',
  'transitions.cpp',
  'values.cpp',
  'walk.cpp',
)
