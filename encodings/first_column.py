"""A worked custom break. Test it with: ccmsat crosscheck -n 5 -k 4 --encoding encodings/custom.toml"""

from ccmsat import Model


def leads_all_images(m: Model) -> None:
    """The first column is the least of all that the symmetries can make of any column."""
    for c in range(m.k):
        for sign in (1, -1):
            for step in range(m.p):
                image = m.column(c, sign, step)
                m.require_lex_le(m.column(0), image)
                m.require_lex_le(m.column(0), m.reversal(image))
