witness_sources = files(
  'check.cpp',
  'check_derivation.cpp',
  'complete.cpp',
  'domain.cpp',
  'instance.cpp',
  'interpolate.cpp',
  'lift_model.cpp',
  'lift_run.cpp',
  'lift_steps.cpp',
  'polynomial.cpp',
  'print.cpp',
  'write_out.cpp',
)
