"""The search `pair-index`, for long pairs: the power spectral density (PSD) test on compressions and on whole codes.

The powers of the two codes of a Golay pair add up to 2N at every frequency. A code, or a part of one, is *flat* if its
own power stays within 2N at all frequencies tested. Flat codes are rare, and each has at most a few mates.

- A *half* is a code's entries at the even positions, or at the odd ones.
- A *group* is the halves with one compression: the same sums over the residues of their positions modulo d.
- A *task* is an even group with an odd group. `tasks` keeps only those that symmetry and the powers at the d-th roots
  of unity leave.
- `index` finds the flat codes of a task, without testing every two halves.
- A *chunk* is a run of odd halves of one group. `plan` gathers chunks into units, and finds each flat code's mates.

A cost model picks d; for many phases it fixes a few central entries instead. Of a code and its mate, only the rarer
kind is searched. What passes the index is tested at more frequencies, in single precision with a margin of 0.1 %.
A class belongs to the first chunk that meets any of its images.
"""
