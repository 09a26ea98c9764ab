witness_sources = files(
  'check.cpp',
  'check_derivation.cpp',
  'complete.cpp',
  'domain.cpp',
  'gaps.cpp',
  'instance.cpp',
  'lift_model.cpp',
  'lift_run.cpp',
  'lift_steps.cpp',
  'premises.cpp',
  'write_out.cpp',
)
