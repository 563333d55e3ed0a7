"""Users' files in, named numeric columns out."""
