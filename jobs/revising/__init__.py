"""Makes, stores and delivers a revision, for a night or for a dispatcher."""
