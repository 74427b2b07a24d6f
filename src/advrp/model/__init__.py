"""All that a solver sees. Nothing here has heard of a Problem or a Plan."""
