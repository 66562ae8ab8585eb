"""Building CCMs from smaller ones, and telling which classes can be built."""
