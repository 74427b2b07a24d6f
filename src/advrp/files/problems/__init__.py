"""A reader for each form in which a problem comes."""
