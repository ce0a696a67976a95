"""Lays records over the stored rows, and checks the result."""
