"""Puts one day to the solver."""
