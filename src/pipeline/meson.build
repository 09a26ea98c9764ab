pipeline_sources = files(
  'configuration.cpp',
  'counters.cpp',
  'records.cpp',
  'solve.cpp',
)
