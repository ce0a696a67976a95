"""Fills in the Jinja templates, and makes what a page embeds."""
