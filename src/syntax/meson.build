syntax_sources = files(
  'apply.cpp',
  'compute.cpp',
  'evaluate.cpp',
  'machine.cpp',
  'names.cpp',
  'polarity.cpp',
  'sorts.cpp',
  'tableau.cpp',
  'terms.cpp',
  'transitions.cpp',
  'values.cpp',
  'walk.cpp',
)
