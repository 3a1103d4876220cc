"""Genetic searches for damper layouts, on DEAP."""
