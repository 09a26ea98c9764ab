check_sources = files(
  'prove.cpp',
  'prove/aliases.cpp',
  'prove/instances.cpp',
  'prove/lemma.cpp',
  'prove/linear.cpp',
  'prove/products.cpp',
  'prove/replay.cpp',
  'prove/translation.cpp',
)
