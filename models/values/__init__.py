"""Holds in memory what planning reads and makes."""
