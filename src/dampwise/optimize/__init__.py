"""Searches for layouts of dampers and BRBs: genetic ones on DEAP, their polishing, and their check in OpenSees."""
