"""Damage factors, cost functions and present values."""
