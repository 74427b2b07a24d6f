"""Why there is no plan, and what would help, as facts in whole numbers."""
