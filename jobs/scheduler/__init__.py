"""Runs the nights unattended."""
