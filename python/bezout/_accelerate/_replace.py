"""The list of SymPy's functions that have a faster one, and the way back to them."""

import functools
import pkgutil
from collections.abc import Callable
from typing import Any, TypeAlias, TypeVar

from .._control import DEFAULT_LIMITS, current_limits
from .._errors import Error, LimitError

Function: TypeAlias = Callable[..., Any]
_Faster = TypeVar("_Faster", bound=Function)

# By the path of SymPy's own function below `sympy`. It is looked up late, since a release may lack it.
FASTER: dict[str, Function] = {}

# The library's refusals, as of a float in a list over Z; and a count that fits no word.
_UNFIT = (Error, OverflowError)


def replaces(path: str) -> Callable[[_Faster], _Faster]:
    """The decorated function is asked first. Where it gives `None`, or Bezout refuses, SymPy's answers."""

    def register(faster: _Faster) -> _Faster:
        FASTER[path] = faster
        return faster

    return register


def look_up(path: str) -> Function | None:
    try:
        function: Function = pkgutil.resolve_name(f"sympy.{path}")
    except (AttributeError, ImportError):
        return None
    return function


def with_way_back(faster: Function, original: Function) -> Function:
    @functools.wraps(original)
    def replacement(*arguments: Any, **keywords: Any) -> Any:
        try:
            if (result := faster(*arguments, **keywords)) is not None:
                return result
        except _UNFIT as error:
            # SymPy would not keep to a limit that the user has set.
            if isinstance(error, LimitError) and current_limits() is not DEFAULT_LIMITS:
                raise
        return original(*arguments, **keywords)

    return replacement
