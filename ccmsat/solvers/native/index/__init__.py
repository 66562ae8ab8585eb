"""What the searches `pair-index` and `triad-index` share.

Both rest on the power spectral density (PSD) test: the powers of the K codes of a CCM add up to N K at every frequency.
A sequence is *flat* if its own power stays within that bound at all frequencies tested.

- `cells` sorts sequences into *groups* by their compression, the sums over the residues of their positions modulo d.
- `powers` gives a group's exact powers at the d-th roots of unity.
- `flat` lists the flat sequences of a group.
- `bitmap` is the index, which tests one flat sequence against 512 others at once.
- `completion` finds the last code of a CCM from the others.
"""
