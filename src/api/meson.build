api_sources = []
public_headers = []
