"""Users' files in, named columns out: `source` gives a Grid, `loading` a Table, `study` samples."""
