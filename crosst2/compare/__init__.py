"""ULP distance, verdicts, causes and baselines."""
