"""Accelerograms: reading, trimming and scaling."""
