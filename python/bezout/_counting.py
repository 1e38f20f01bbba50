"""Series and recurrences from expressions and lists."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from ._call import Call, Options, Scalar, Source, Variable
from ._numbers import count, number_text
from ._results import (
    NumberResult,
    PolyResult,
    answer,
)
from ._series import Series, from_reply

if TYPE_CHECKING:
    from typing_extensions import Unpack


def series(expression: Source, precision: int | None = None, /, **options: Unpack[Options]) -> Series | Any:
    """The expansion of an expression with `/`, `exp`, `log`, `sqrt` and rational powers.

    >>> series("(1 - sqrt(1 - 4x))/(2x)", 4)
    Series('5*x^3 + 2*x^2 + x + 1 + O(x^4)')
    """
    return _series(
        Call([expression], options),
        "series",
        None if precision is None else count(precision, "the precision"),
    )


def series_solve(
    equation: Source, start: Scalar, precision: int, /, *, unknown: Variable = "y", **options: Unpack[Options]
) -> Series | Any:
    """The series `y` with `equation(x, y) = 0` and `y(0) = start`, by Newton's method.

    >>> series_solve("x*y^2 - y + 1", 1, 5).coeffs()
    [1, 1, 2, 5, 14]
    """
    call = Call([equation, start], options)
    return _series(call, "solve", call.name(unknown), count(precision, "the precision"))


def recurrence(terms: Iterable[Scalar], /, **options: Unpack[Options]) -> PolyResult:
    """The monic characteristic polynomial of the shortest linear recurrence, in `O(M(n) log n)`.

    >>> recurrence([0, 1, 1, 2, 3, 5])
    Poly('x^2 - x - 1')
    """
    return answer(Call([], options, [terms]), "recurrence", None)[0]


def recurrence_term(terms: Iterable[Scalar], index: int, /, **options: Unpack[Options]) -> NumberResult:
    """A term of that recurrence, counted from 0, in a further `O(M(n) log index)`.

    >>> recurrence_term([0, 1, 1, 2, 3, 5], 30)
    832040
    """
    return answer(Call([], options, [terms]), "recurrence", number_text(index, "the index"))[1]


def _series(call: Call, *command: object) -> Series | Any:
    result = from_reply(call.run(*command), call.symbols)
    return result.to_sympy() if call.has_sympy else result
