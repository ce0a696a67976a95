"""Works out what each page is given."""
