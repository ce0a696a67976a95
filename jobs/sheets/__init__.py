"""Gets a stored plan's pages onto the disk and the printer."""
