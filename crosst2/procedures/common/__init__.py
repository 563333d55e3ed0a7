"""What all families share: the declaration, and the parts of a budget."""
