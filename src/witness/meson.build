witness_sources = []
