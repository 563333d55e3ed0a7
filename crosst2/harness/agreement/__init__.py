"""`agreement`: run functions on the same inputs, and hold them to the first."""
