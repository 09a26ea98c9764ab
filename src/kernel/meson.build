kernel_sources = files(
  'proof/arithmetic.cpp',
  'proof/compounds.cpp',
  'proof/folds.cpp',
  'proof/logic.cpp',
  'proof/sorts.cpp',
  'proof/terms.cpp',
)
