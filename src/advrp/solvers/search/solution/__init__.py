"""A solution being worked on: its routes, their cost and penalties, and how to undo a change."""
