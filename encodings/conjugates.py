"""A worked custom break. Test it with: ccmsat crosscheck -n 5 -k 4 --encoding custom"""

from ccmsat import Model


def leads_conjugates(m: Model) -> None:
    """The first column does not exceed the conjugate of any column, read in either direction."""
    for c in range(m.k):
        conjugate = m.column(c, sign=-1)
        m.require_lex_le(m.column(0), conjugate)
        m.require_lex_le(m.column(0), m.reversal(conjugate))
