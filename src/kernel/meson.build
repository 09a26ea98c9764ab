kernel_sources = files(
  'assertions.cpp',
  'derivation.cpp',
  'obligation.cpp',
  'polynomial.cpp',
  'proof/arithmetic.cpp',
  'proof/compounds.cpp',
  'proof/folds.cpp',
  'proof/logic.cpp',
  'proof/sorts.cpp',
  'proof/terms.cpp',
  'theory.cpp',
  'universe.cpp',
)
