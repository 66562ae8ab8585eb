"""The jitted searches, and what they are built from.

- `registry` names the searches and says which sizes each serves.
- `buckets/`, `interleave/`, `pair_index/`, `triad_index/`, `lifting/` and `rows/` hold one search each. None imports
  another.
- `index/` serves the two searches by index, and `common/` any search.
- `simd/` holds the vector and bit instructions. No mathematics lives there.
- `unequal` is no enumerator: it finds the base sequences that the constructions start from.
"""
