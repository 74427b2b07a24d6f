"""Plans for people to look at. The user's own text is never read as markup here."""
