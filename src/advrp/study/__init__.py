"""Studies: many seeded runs, recorded one by one, and a report made from the records."""
