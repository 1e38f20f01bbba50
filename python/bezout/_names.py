"""The names of variables and of generators."""

import re
from collections.abc import Sequence

from ._errors import InputError
from ._native import Value


def are_in_default_order(names: Sequence[str]) -> bool:
    """Whether text with these variables gives them this order."""
    return list(names) == sorted(names, key=lambda name: re.sub("[0-9]+", lambda n: n[0].zfill(20), name))


def require_no_generator(f: Value, variable: str) -> None:
    if any(name == variable for name, _ in f.minimal_polynomials()):
        raise InputError(
            f"{variable} generates the field, and cannot be the variable too: name another with vars= or var="
        )
