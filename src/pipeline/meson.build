pipeline_sources = files(
  'configuration.cpp',
  'solve.cpp',
)
