"""A reader and a writer for each form of plan."""
