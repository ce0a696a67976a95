"""Reads and writes. The caller owns the transaction, unless it passes an engine."""
