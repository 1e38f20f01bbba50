"""The replacements that suit this release of SymPy."""

import contextvars
import functools
from typing import NamedTuple

import sympy

from . import _dense, _expressions, _roots, _sparse  # noqa: F401
from ._replace import FASTER, Function, look_up, with_way_back
from ._trials import failure


class Choice(NamedTuple):
    # Each of SymPy's functions, and what takes its place.
    pairs: list[tuple[Function, Function]]
    # The cause for each function that is left out.
    failures: dict[str, str]


def choose() -> Choice:
    """SymPy's own functions must be in their places."""
    # In a new context, the limits and the listener of a `control` block do not meet the trials.
    return contextvars.Context().run(_choice, tuple(map(look_up, FASTER)))


@functools.lru_cache(1)
def _choice(originals: tuple[Function | None, ...]) -> Choice:
    choice = Choice([], {})
    for (path, faster), original in zip(FASTER.items(), originals, strict=True):
        with sympy.evaluate(True):
            cause = failure(path, faster, original) if original else "it is missing"
        if original and not cause:
            choice.pairs.append((original, with_way_back(faster, original)))
        else:
            choice.failures[path] = str(cause)
    return choice
