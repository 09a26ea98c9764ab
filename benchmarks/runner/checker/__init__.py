"""Checks a witness for Horn clauses with Z3. It shares no code with Trawl, and needs only Python's own library."""
