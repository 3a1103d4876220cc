"""Oscillators and response spectra, compiled with numba."""
