"""The default search: several plans are annealed, and then lend each other routes. See docs/search.md."""
