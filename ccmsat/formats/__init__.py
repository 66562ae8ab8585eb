"""Writing matrices, and reading them in the forms that people keep them in."""
