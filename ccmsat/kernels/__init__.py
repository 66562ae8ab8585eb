"""Compiling kernels, keeping their machine code and running them on threads. No mathematics lives here."""

compiling = 0
"""How many compilations are under way. Reading this does not load numba."""
