"""Jobs, their parallel execution and the store of their results."""
