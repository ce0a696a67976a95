"""From a snapshot to a checked plan. Files and the database both come this way; nothing here writes."""
