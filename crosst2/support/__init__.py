"""Small tools that know nothing of statistics: files, text, JSON and progress."""
