witness_sources = files('polynomial.cpp')
