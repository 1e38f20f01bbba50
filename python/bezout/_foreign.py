"""The polynomial types of other packages, which know more than a list of their coefficients shows."""

import sys
from collections.abc import Mapping, Sequence, Sized
from typing import Any, NamedTuple, TypeGuard

from ._errors import InputError
from ._native import is_name
from ._numbers import number_text


def _is_instance(thing: object, module: str, name: str) -> bool:
    """Nothing is imported: whoever holds such a value has done that."""
    return isinstance(thing, getattr(sys.modules.get(module), name, ()))


def is_array(thing: object) -> bool:
    return _is_instance(thing, "numpy", "ndarray")


def is_list(thing: object) -> TypeGuard[Sized]:
    """Whether this is as many coefficients as its length says."""
    return (
        isinstance(thing, Sized)
        and not isinstance(thing, str | Mapping)
        and not _is_instance(thing, "numpy", "poly1d")
    )


def numpy_polynomial(thing: Any) -> tuple[Any, str] | None:
    """The coefficients of one of NumPy's polynomials, from the constant term up, and its variable."""
    if _is_instance(thing, "numpy", "poly1d"):
        return thing.coeffs[::-1], thing.variable
    if not _is_instance(thing, "numpy.polynomial._polybase", "ABCPolyBase"):
        return None
    if not _is_instance(thing, "numpy.polynomial", "Polynomial") or list(thing.domain) != list(thing.window):
        raise InputError("these are not the coefficients of the powers of x: use convert(kind=Polynomial)")
    return thing.coef, getattr(thing, "symbol", "x")


def is_flint(thing: object) -> bool:
    return type(thing).__module__.startswith("flint.")


def flint_residue(thing: Any) -> tuple[int, int] | None:
    """The value and the modulus of one of python-flint's residues."""
    is_residue = _is_instance(thing, "flint", "nmod") or _is_instance(thing, "flint", "fmpz_mod")
    # Not all of them can be asked for their modulus.
    return (int(thing), int(thing * 0 - 1) + 1) if is_residue else None


def flint_precision(thing: Any) -> int | None:
    """That of one of python-flint's exact series."""
    is_series = _is_instance(thing, "flint", "fmpz_series") or _is_instance(thing, "flint", "fmpq_series")
    if is_series and thing.prec < 0:
        raise InputError("this series of python-flint is marked as invalid, and has no known terms")
    return int(thing.prec) if is_series else None


def is_flint_table(thing: Any) -> bool:
    """Whether this is a matrix with several rows and columns, which iterates as if it were a list."""
    return is_flint(thing) and hasattr(thing, "nrows") and min(thing.nrows(), thing.ncols()) > 1


class FlintPolynomial(NamedTuple):
    """`terms` is a list of coefficients if it names no variables, and otherwise a dict from exponents."""

    terms: Any
    variables: Sequence[str] | None = None
    modulus: int | None = None
    field: str | None = None


def flint_polynomial(thing: Any) -> FlintPolynomial | None:
    """The parts of one of python-flint's exact polynomials."""
    kind = type(thing).__name__ if is_flint(thing) else None
    if kind in ("fmpz_poly", "fmpq_poly"):
        return FlintPolynomial(thing.coeffs())
    if kind in ("nmod_poly", "fmpz_mod_poly"):
        return FlintPolynomial([int(c) for c in thing.coeffs()], modulus=int(thing.modulus()))
    if kind in ("fmpz_mpoly", "fmpq_mpoly", "nmod_mpoly", "fmpz_mod_mpoly"):
        ring = thing.context()
        modulus = int(ring.modulus()) if "mod" in kind else None
        return FlintPolynomial(thing.to_dict(), ring.names(), modulus)
    if kind == "fq_default_poly":
        return _over_flint_field(thing.context().base_field(), thing.coeffs())
    if kind == "fq_default":
        raise TypeError("an fq_default does not tell its field: give it as a constant fq_default_poly")
    return None


def _over_flint_field(field: Any, elements: list[Any]) -> FlintPolynomial:
    if field.degree() == 1:
        return FlintPolynomial([int(c) for c in elements], modulus=int(field.prime()))
    generator = str(field.gen())
    if not is_name(generator):
        raise InputError(f"`{generator}` cannot name a generator: use a letter, then letters, digits and _")

    def text(coordinates: list[Any]) -> str:
        return " + ".join(
            f"{number_text(int(c), 'a residue')}*{generator}^{k}" for k, c in enumerate(coordinates)
        )

    coefficients = [text(c.to_list()) for c in elements]
    return FlintPolynomial(coefficients, None, int(field.prime()), text(field.modulus().coeffs()))


def sympy_sides(thing: Any) -> list[Any]:
    """A SymPy value that knows its ring, as a numerator and perhaps a denominator.

    Each is a `Poly` or an element of a ring.
    """
    if _is_instance(thing, "sympy", "Poly") or _is_instance(thing, "sympy.polys.rings", "PolyElement"):
        return [thing]
    return [thing.numer, thing.denom] if _is_instance(thing, "sympy.polys.fields", "FracElement") else []


def sympy_poly(side: Any) -> Any:
    """One of those as a `Poly`."""
    if not hasattr(side, "ring"):
        return side
    ring = side.ring
    return sys.modules["sympy"].Poly.from_dict(dict(side), *ring.symbols, domain=ring.domain)


def sympy_ring(side: Any) -> tuple[Sequence[Any], Any]:
    """The generators and the domain of one of those."""
    return (side.ring.symbols, side.ring.domain) if hasattr(side, "ring") else (side.gens, side.rep.dom)


def ground_domain(side: Any) -> Any:
    """The numbers that the domain of one of those is built on."""
    _, domain = sympy_ring(side)
    while domain.is_Composite:
        domain = domain.dom
    if getattr(domain, "is_FiniteExtension", False):
        raise InputError("a FiniteExtension is not read: give its minimal polynomial with field=")
    return domain
