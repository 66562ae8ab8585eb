"""`ccmsat group`: the symmetry group's order."""

import json

import click

from ccmsat.cli import options
from ccmsat.cli.sections import Sectioned
from ccmsat.release import stamped


@click.command(cls=Sectioned)
@options.size
@options.as_json
def group(n: int, k: int, p: int, as_json: bool) -> None:
    """Give the symmetry group's bound and true order.

    \b
    Example:
      ccmsat group -n 4 -k 4 -p 4
    """
    from ccmsat.algebra.canonical import order_bound
    from ccmsat.algebra.size import Size, require_few_codes
    from ccmsat.algebra.symmetry import group_order

    size = Size(n, k, p)
    require_few_codes(k)
    bound, order = order_bound(size), group_order(size)
    text = f"{size}: bound {bound}, true order {order}"
    click.echo(json.dumps(stamped({**vars(size), "bound": bound, "order": order})) if as_json else text)
