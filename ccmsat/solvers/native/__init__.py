"""The jitted searches: `columns` (with `pairs` for K = 2) and the paper's `rows`."""
