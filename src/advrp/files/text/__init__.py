"""Bytes, encodings, separators, numerals, workbooks and JSON. It knows nothing of routing."""
