chc_sources = []
