"""Plain file handling that knows nothing of matrices: atomic writes, text decoding, TOML settings."""
