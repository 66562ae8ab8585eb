"""The search `interleave`, for short pairs: Fiedler's sieve on the even- and odd-position parts of a code.

The powers of the two codes of a Golay pair add up to 2N at every frequency. A code, or a part of one, is *flat* if its
own power stays within 2N at all frequencies tested. This is the power spectral density (PSD) test.

- A *half* is a code's entries at the even positions, or at the odd ones. `halves` lists the flat halves, and tests
  every even one with every odd one.
- A *signature* is a code's powers at some roots of unity, and fixes its mate's (`signatures`). A *group* is the halves
  that add the same to it, and a *task* is an even group with an odd group.
- `plan` matches the flat codes of two complementary signatures by a hash of their sidelobes.

It needs no planning to speak of, which makes it quicker than `pair-index` up to about 2^30 pairs of halves.
"""
