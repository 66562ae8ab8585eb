"""The search `lifting`, for binary and 4-phase pairs: Hensel lifting of the sidelobe equations.

A sidelobe that is zero is zero modulo every power of 2. Taken one power at a time, most of those congruences are
linear over GF(2) in the next block of unknown bits. So few bits are guessed, and the others are solved for. All is
exact: there is no spectrum, no floating point and no large table. docs/lifting.md has the derivation.

- *Quad* k is the entries k and N-1-k of both codes. A *word* is a 64-bit integer with a bit for each quad or position.
- A *guess* is a number that stands for the guessed bits. A unit is a range of guesses (`plan`).
- A *point* is two words that hold the bits being solved for. A *space* is an affine space of points (`spaces`).
- `exhaustive` finds the points of a space at which some quadratic equations hold. `coefficients`, `quadratic` and
  `candidates` are its steps.
- A *family* is a space of pairs that meet all the congruences solved. `exact` backtracks through it for true pairs.

`binary/` and `quaternary/` hold the equations of each alphabet.
"""
