"""The problem as compiled code sees it."""
