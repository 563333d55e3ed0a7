"""Exact answers from the definitions, in rationals and Arb balls."""
