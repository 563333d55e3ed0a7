"""What a procedure is given: a Case, seeded draws, regimes and data sets."""
