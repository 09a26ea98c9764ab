pipeline_sources = files(
  'configuration.cpp',
  'records.cpp',
  'solve.cpp',
)
