"""The conformance suite. docs/conformance.md has the format, and how to run another backend."""
