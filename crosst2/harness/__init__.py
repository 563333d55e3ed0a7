"""What to run, and the loop that runs it."""
