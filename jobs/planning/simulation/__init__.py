"""Lives a company's days in memory, one after another."""
