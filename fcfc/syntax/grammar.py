"""Loads the Lark grammar, with its parse tables cached between runs."""

import os
import sys
import zlib
from contextlib import suppress
from functools import cache

from lark import Lark

_HERE = os.path.dirname(__file__)
#: Beside the package in a checkout, inside it in a wheel.
_PLACES = (os.path.join(_HERE, "fcfc.lark"), os.path.join(_HERE, "../../grammar/fcfc.lark"))


@cache
def parser() -> Lark:
    with open(next(filter(os.path.exists, _PLACES)), encoding="utf-8") as file:
        grammar = file.read()
    return Lark(grammar, parser="lalr", maybe_placeholders=False, cache=_cache_file(grammar))


def _cache_file(grammar: str) -> str | bool:
    """A file of the user's own: the cache is a pickle, so a shared temporary folder will not do."""
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")
    folder = os.path.join(home, "fcfc")
    with suppress(OSError):
        os.makedirs(folder, mode=0o700, exist_ok=True)
    if not os.access(folder, os.W_OK):
        return False
    checksum = zlib.crc32(grammar.encode())
    return os.path.join(folder, f"grammar-{checksum:08x}-{sys.implementation.cache_tag}")
