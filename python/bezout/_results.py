"""Answers that have several parts, and the passage of any answer to the caller's types."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias

from ._call import Call
from ._errors import UndecidedError
from ._native import Value
from ._numbers import record
from ._poly import Number, Poly, wrap
from ._sympy import expression

# `Any` is for the SymPy expression that SymPy input gives.
PolyResult: TypeAlias = Poly | Any
NumberResult: TypeAlias = Number | Any


class Factorization(NamedTuple):
    """A polynomial as a unit, which has its sign and its content, times powers of factors."""

    unit: NumberResult
    factors: list[tuple[PolyResult, int]]

    def __repr__(self) -> str:
        return record(self)


@dataclass(frozen=True)
class Irreducibility:
    """Whether a polynomial is irreducible, which is also the truth of this value, and why."""

    result: bool
    reason: str

    def __bool__(self) -> bool:
        return self.result


class Witness(NamedTuple):
    """A prime with which `f(x + shift)` meets Eisenstein's criterion."""

    prime: int
    shift: int

    def __repr__(self) -> str:
        return record(self)


@dataclass(frozen=True)
class Eisenstein:
    """The witnesses of Eisenstein's criterion. It is true if there is one.

    If a number resisted factoring, that is `unfactored`, and its primes may be further witnesses.
    """

    witnesses: list[Witness]
    unfactored: int | None

    def __repr__(self) -> str:
        return record(self)

    def __bool__(self) -> bool:
        if not self.witnesses and self.unfactored is not None:
            raise UndecidedError(
                "a number resisted factoring, and its primes may be witnesses; raise effort= to try longer"
            )
        return bool(self.witnesses)


@dataclass(frozen=True)
class ApproxGcd:
    """Each input is its cofactor times `gcd`, plus its perturbation, whose size is at most `tolerance`."""

    gcd: PolyResult
    cofactors: list[PolyResult]
    perturbations: list[PolyResult]
    tolerance: int

    def __repr__(self) -> str:
        return record(self)


def converted(part: Any, call: Call) -> Any:
    """Polynomials and numbers, alone or in lists, as SymPy's if the input had any."""
    if isinstance(part, list):
        return [converted(item, call) for item in part]
    if call.has_sympy:
        return expression(Value.constant(part) if isinstance(part, int | Fraction) else part, call.symbols)
    return wrap(part, call.symbols or None) if isinstance(part, Value) else part


def answer(call: Call, *command: object) -> list[Any]:
    """The parts of a reply that holds polynomials and numbers alone."""
    return [converted(part, call) for part in call.run(*command).values()]


def factorization(fields: dict[str, Any], call: Call) -> Factorization:
    """The unit and the factors of a reply."""
    factors = [(converted(f, call), multiplicity) for f, multiplicity in fields["factors"]]
    return Factorization(converted(fields["unit"], call), factors)
