from decimal import Decimal

from fcfc.model.resolve import resolve
from fcfc.syntax.parser import parse


def model(*lines, standard=None):
    tree = parse("\n".join(lines))
    assert not tree.errors
    return resolve(tree, standard)


def numbers(*texts):
    return tuple(None if text is None else Decimal(text) for text in texts)
