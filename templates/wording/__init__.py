"""Says phrases, dates and numbers in the company's language."""
