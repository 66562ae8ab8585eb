"""The search `buckets`, for K >= 3: meet in the middle, with the power spectral density (PSD) test.

The autocorrelation of a set is the sum of those of its codes. So a CCM is two sets of about K/2 codes with opposite
sidelobes, and a hash join finds all such. The PSD test drops a set whose power exceeds N K at some frequency.

- A *form* is a column up to a factor and conjugate reversal. `table` lists those that pass the PSD test.
- A *move* is one of the 2p symmetries made of conjugation and progressive multiplication.
- A *key* packs the outermost few sidelobes into one integer. A *group* is the forms with one key.
- A *half* is one of the two sets. A *bucket* is the CCMs whose left half has one key, and a *slice* is a part of a
  bucket, by the low bits of a hash of all sidelobes (`buckets`, `triad_slices`).
- `halves` lists the halves of a slice, `filters` and `join` match them, and `ownership` keeps one match of each class.

The moves permute the buckets, so only one bucket of each such family is searched. For K = 4, only halves whose last
sidelobes cancel are needed. A cost model chooses how many shifts make a key, from N, K and p alone. Slices let memory
follow the table; for K = 3 they make the units even. The halves are listed by backtracking, sixteen forms at once, on
their powers at 32 frequencies, rounded down to 7 bits.
"""
