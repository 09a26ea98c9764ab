pipeline_sources = files(
  'configuration.cpp',
  'decide.cpp',
  'referee.cpp',
  'solve.cpp',
)
