"""A run's record, and above it its storage, its renderers and the Report."""
