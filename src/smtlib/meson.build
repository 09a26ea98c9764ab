smtlib_sources = []
