"""The quick way through a long list as ccmsat writes it."""
