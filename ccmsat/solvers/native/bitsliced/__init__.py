"""The search `bit-sliced`, for binary pairs of even length N = 2n below 200. docs/lifting.md has the derivation.

A pair is a *support* and its *signs*. The support is two words x and t, with a bit for each quad, and 0 for quad 0.
The sidelobes modulo 2 hold only the support, and few supports meet them. Nearly all the time goes into listing those.
For each guess that is a small linear system over GF(2), and each lane of a vector solves another. A lane is one bit
for odd n (`systems`), and a word for even n (`sieve`).

- `odd` lists the supports for odd n. Its guesses are the units of a ring (`palindromes`).
- `even` lists those for even n, from the `splits` of J. It leaves out the block words, whose pairs `blocks` builds.
- `signs` finds the pairs on a support.
- `plan` cuts all that into units.

It shares no kernel with the search `lifting`, so that each checks the other.
"""
