"""4-phase pairs, by lifting modulo the powers of 1 + i.

An entry of A is i^p (-1)^h, and one of B is i^q (-1)^g. A sidelobe has a *digit* at each power of 1 + i (`digits`).
Digit 1 vanishes just if d = p + q is the same at both ends of each quad. A quad then has seven bits, in three blocks,
and no digit depends on a later block than its own.

- The *frame* is d, which is guessed, and e and tau, in which digit 2 is linear (`frames`).
- The *types* are p, sigma and gamma, in which digit 3 is linear (`types`).
- The *signs*. Digit 4 is linear in them, and once they are eliminated, quadratic in the types (`types`, `signs`).

A frame is *real* if d = 0 and N is even, so that B / A is real at every position. Then digit 3 holds only sigma. With
that fixed, digit 4 is linear in p and gamma, and digit 5 is the first that the signs change.
"""
