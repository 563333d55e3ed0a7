"""What is tested: procedures, their inputs and the suites."""
