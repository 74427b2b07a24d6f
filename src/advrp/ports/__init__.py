"""Any implementation of the paper, in any language: how to ask it, and to compare it."""
