solver_sources = files(
  'base/budget.cpp',
  'base/option_table.cpp',
  'base/statistics.cpp',
  'num/integer.cpp',
  'term/linear.cpp',
  'term/model.cpp',
  'term/print.cpp',
  'term/store.cpp',
  'term/substitution.cpp',
  'term/traverse.cpp',
)
