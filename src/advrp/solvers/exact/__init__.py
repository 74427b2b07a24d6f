"""Lower bounds, proofs of optimality, and the reasons why no plan exists."""
