"""Reads and writes, one module for each kind of thing. The caller owns the transaction, unless it passes an engine."""
