"""The search `rows`, for any size: the backtracking of Logan and Nguyen (arXiv 1506.00011), after Coxson and Russo.

The sidelobe at shift N-1-j holds only the first and the last j+1 rows. So rows are chosen from the outside in, and each
second one must cancel a sidelobe. No spectrum is used.

- A *level* is a row's place in that order. `walk` holds the kernels.
- A *prefix* is a choice for the first few levels. `plan` gathers prefixes into units.
- A *candidate* is a CCM that passes the paper's cuts. The classes are the candidates in canonical form.
"""
