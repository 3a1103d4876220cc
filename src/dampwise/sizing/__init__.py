"""Direct design methods, one module each."""
