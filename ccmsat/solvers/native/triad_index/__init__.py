"""The search `triad-index`, for three codes of 3 or 6 phases: the power spectral density (PSD) test on two at a time.

The powers of the three codes add up to 3N at every frequency. A code is *flat* if its own power stays within 3N at all
frequencies tested, and two codes *fit* if the sum of their powers does. Two that fit fix the sidelobes of the third.

- A *signature* is a code's powers at the d-th roots of unity.
- A *move* is a symmetry made of conjugation and progressive multiplication. Moves permute the signatures.
- A *kind* is the codes whose signatures are the same up to a move.
- A *task* is two kinds, and a move of the second, that leave a possible signature for the third code (`tasks`).
- `index` finds the codes of a task that fit, without testing every two. `plan` completes them.
"""
