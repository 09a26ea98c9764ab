session_sources = files(
  'checks.cpp',
  'horn_session.cpp',
  'horn_solver.cpp',
  'interpreter.cpp',
  'journal.cpp',
  'presentation.cpp',
  'questions.cpp',
  'rules.cpp',
  'script.cpp',
  'script_check.cpp',
  'smt_session.cpp',
)
