"""Tries each faster function against SymPy's own, whose inner workings may change in any release."""

import functools
import inspect
from collections.abc import Callable
from typing import Any, TypeAlias

import sympy
from sympy import GF, QQ, QQ_I, ZZ, ZZ_I

from ._replace import Function

Samples: TypeAlias = list[tuple[Any, ...]]

_X, _Y, _A = sympy.symbols("x y a")


def failure(path: str, faster: Function, original: Function) -> str | None:
    """Why the one cannot stand in for the other, if so."""
    try:
        _require_parameters(faster, original)
        name = next(name for name in _SAMPLES if f".{path}".endswith(f".{name}"))
        for arguments in _SAMPLES[name]():
            if _form(faster(*map(_fresh, arguments))) != _form(original(*map(_fresh, arguments))):
                return "another result"
    except Exception as error:
        # Whatever has changed, SymPy's own function stays, and the warning tells the cause.
        return f"{type(error).__name__}: {error}"
    return None


def _require_parameters(faster: Function, original: Function) -> None:
    """The samples leave out optional parameters, which a release may add."""
    parameters = inspect.signature(original).parameters.values()
    positional = [p for p in parameters if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
    keywords = {p.name: p for p in parameters if p.kind is p.KEYWORD_ONLY}
    inspect.signature(faster).bind(*positional, **keywords)


def _fresh(argument: Any) -> Any:
    """SymPy fills in the options that it is given."""
    return argument.clone() if hasattr(argument, "clone") else argument


def _form(thing: Any) -> Any:
    """A value with the types of all its parts."""
    if isinstance(thing, dict):
        return type(thing), {key: _form(value) for key, value in thing.items()}
    return type(thing), [_form(item) for item in thing] if isinstance(thing, list | tuple) else thing


@functools.cache
def _domains() -> dict[str, tuple[Any, Any]]:
    """One for each kind of conversion, with an element of it."""
    field = QQ.algebraic_field((sympy.Poly(_X**2 - 2), sympy.sqrt(2)))
    ring, fractions = ZZ[_A], ZZ.frac_field(_A)
    return {
        "Z": (ZZ, ZZ(3)),
        "Q": (QQ, QQ(2, 3)),
        "GF(7)": (GF(7), GF(7)(3)),
        "Q(√2)": (field, field([QQ(1), QQ(1)])),
        "Q(i)": (QQ_I, QQ_I(1, 2)),
        "Z[i]": (ZZ_I, ZZ_I(1, 2)),
        "Z[a]": (ring, ring.gens[0]),
        "Z(a)": (fractions, fractions.gens[0]),
    }


def _dense(level: int, names: str, make: Callable[[Any, Any], tuple[Any, ...]]) -> Callable[[], Samples]:
    """`make` builds the operands from two polynomials of the first degree. An `int` stays as it is."""

    def sample(domain: Any, element: Any) -> tuple[Any, ...]:
        _, x, *others = sympy.ring([_X, _Y][: level + 1], domain)
        operands = make(x + x.ring.ground_new(element), x + sum(others) + 2)
        lists = [f if isinstance(f, int) else f.to_dense() for f in operands]
        return (*lists, level, domain) if level else (*lists, domain)

    return lambda: [sample(*_domains()[name]) for name in names.split()]


def _sparse(make: Callable[[Any, Any], tuple[Any, ...]]) -> Callable[[], Samples]:
    def sample(domain: Any, c: Any) -> tuple[Any, ...]:
        _, x, y = sympy.ring([_X, _Y], domain, "grlex")
        return make(x * c - y**2 + 1, x + 2 * y + 2)

    return lambda: [sample(*_domains()[name]) for name in "ZQ"]


def _options(*gens: Any, **flags: Any) -> Any:
    options = sympy.polys.polyoptions.build_options(gens, {})
    options.update(flags)
    return options


_F, _G = (_X - 2 * _Y) ** 2 * (_X / 3 + 1), (_X - 2 * _Y) * (_Y + 1) ** 2

# By the end of the path of SymPy's function. Each sample is just long enough for the faster one to answer it.
_SAMPLES: dict[str, Callable[[], Samples]] = {
    "dup_mul": _dense(0, "Z Q GF(7)", lambda f, g: (f**8, g**8)),
    "dmp_mul": _dense(1, "Z Q GF(7) Q(√2) Q(i) Z[a]", lambda f, g: (f, g)),
    "dup_pow": _dense(0, "Z Q", lambda f, g: (f, 16)),
    "dmp_pow": _dense(1, "Z Q", lambda f, g: (g, 2)),
    "dup_div": _dense(0, "Z Q GF(7)", lambda f, g: (f**4, g)),
    "dmp_div": _dense(1, "Z Q", lambda f, g: (f * g, g)),
    "dup_inner_gcd": _dense(0, "Z Q GF(7) Q(√2) Z[i] Z[a] Z(a)", lambda f, g: (2 * f * g, -4 * f)),
    "dmp_inner_gcd": _dense(1, "Z Q Z[a]", lambda f, g: (2 * f * g, -4 * g)),
    "dup_gcdex": _dense(0, "Q GF(7)", lambda f, g: (f**2, g**2)),
    "dup_half_gcdex": _dense(0, "Q", lambda f, g: (f**2, g**2)),
    "dup_resultant": _dense(0, "Z Q Z[a]", lambda f, g: (f**2, g)),
    "dmp_resultant": _dense(1, "Z", lambda f, g: (f**2, g)),
    "dup_subresultants": _dense(0, "Z Q", lambda f, g: (f**2, g**3)),
    "dmp_subresultants": _dense(1, "Z", lambda f, g: (f**2, g)),
    "dup_factor_list": _dense(0, "Z Q GF(7) Q(√2)", lambda f, g: (-2 * f * g,)),
    "dmp_factor_list": _dense(1, "Z Q", lambda f, g: (-2 * g**2,)),
    "dup_shift": lambda: [([ZZ(k) for k in range(1, 21)], ZZ(2), ZZ)],
    "dup_root_upper_bound": lambda: [([ZZ((-2) ** k) for k in range(20)], ZZ)],
    "dup_count_real_roots": lambda: [([QQ(k) for k in (1, 0, -1, 0)], QQ, QQ(0), None)],
    "__mul__": _sparse(lambda f, g: (f**3, g**3)),
    "__pow__": _sparse(lambda f, g: (f, 4)),
    "div": _sparse(lambda f, g: (f * g, g)),
    "rem": _sparse(lambda f, g: (f * g, g)),
    "cofactors": _sparse(lambda f, g: (2 * f * g, 4 * f)),
    "PolyElement.cancel": _sparse(lambda f, g: (2 * g**2, 4 * f * g)),
    "expr_from_dict": lambda: [({(k, 2 - k): sympy.Rational(k + 1, 2) for k in range(3)}, _Y, _X)],
    "_dict_from_expr": lambda: [(_F, _options()), (_F, _options(_Y))],
    "_parallel_dict_from_expr": lambda: [([_F, _G], _options())],
    "expand": lambda: [(_F,)],
    "polytools.cancel": lambda: [(_F / _G,)],
    "gcd": lambda: [(_F, _G)],
    "_symbolic_factor": lambda: [(_X**3 / (2 * _Y) - 2 * _X * _Y, _options(fraction=True), "factor")],
}
