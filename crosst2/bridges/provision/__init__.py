"""Finding out what a machine lacks, and installing it."""
