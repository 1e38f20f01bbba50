"""Faster passages between SymPy's expressions and its polynomials, where all is rational numbers and symbols.

Once the algebra is fast, SymPy spends its time in tidying and expanding on the way in, and in `Add` on the
way out. The results here are canonical forms, which do not depend on that tidying.
"""

import operator
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias

import sympy
from sympy.core.cache import cacheit
from sympy.core.parameters import global_parameters
from sympy.polys import polytools, polyutils

from .._errors import InputError
from .._native import Value, expression_text
from .._sympy_terms import is_plain_symbol, rational_maker, sum_of_terms
from ._domains import INTEGERS
from ._growth import is_cheap_to_expand, is_monomial
from ._nested import Terms, by_first
from ._replace import replaces

# With the long integers that it leaves out.
Text: TypeAlias = tuple[str, list[int]]

# From so many terms on, and from a text of this length, SymPy takes longer than the conversions do.
_LEAST_TERMS = 3
_LEAST_TEXT = 24

_HINTS = {"power_base", "power_exp", "mul", "log", "multinomial", "basic"}
_COMPOUND = (sympy.Add, sympy.Mul, sympy.Pow)


class _Reader:
    """Reads rational functions of plain symbols, and notes the symbol for each variable."""

    def __init__(self) -> None:
        self._names: dict[Any, str] = {}
        self._symbols: dict[str, Any] = {}

    def _name(self, part: Any, _: object = None) -> str:
        if not is_plain_symbol(part):
            raise InputError("this is no rational function of symbols")
        name = self._names.setdefault(part, f"x{len(self._names)}")
        self._symbols[name] = part
        return name

    def _text(self, expression: Any) -> Text | None:
        numbers: list[int] = []
        try:
            text = expression_text(expression, sympy, self._name, numbers)
        except InputError:
            return None
        return (text, numbers) if global_parameters.evaluate else None

    def polynomials(self, expressions: Sequence[Any]) -> list[Value] | None:
        """`None` also if they are too short to gain, or if one is 0."""
        texts = [text for text in map(self._text, expressions) if text]
        whole = "".join(text for text, _ in texts)
        is_short = len(whole) < _LEAST_TEXT and ")^" not in whole
        # SymPy takes the reciprocal of a symbol or of a sum as a further generator.
        if len(texts) < len(expressions) or is_short or "^-" in whole or "^(-" in whole:
            return None
        values = [INTEGERS.run(("expand",), text)[0] for text in texts]
        return values if all(values) else None

    def fraction(self, expression: Any) -> tuple[list[Terms], Sequence[Any]] | None:
        """The two sides in lowest terms, with SymPy's choice of their sign; and their symbols."""
        if not (text := self._text(expression)):
            return None
        parts = INTEGERS.run(("cancel",), text)
        symbols = polyutils._sort_gens(self.occurring(parts))
        if next(iter(self.terms(parts[1], symbols).values())) < 0:
            parts = [part.negated() for part in parts]
        return [self.terms(part, symbols) for part in parts], symbols

    def can_read(self, expression: Any) -> bool:
        return self._text(expression) is not None

    def occurring(self, values: Iterable[Value]) -> set[Any]:
        pairs = (pair for f in values for pair in zip(f.variables(), f.degrees(), strict=True))
        return {self._symbols[name] for name, degree in pairs if degree}

    def terms(self, f: Value, symbols: Sequence[Any]) -> Terms:
        """With the exponents of these symbols, and the leading term first."""
        return f.with_variables([self._name(symbol) for symbol in symbols]).to_dict((rational_maker(), True))

    def collected(self, f: Value, gens: Sequence[Any]) -> Terms:
        """The coefficient of each monomial in the generators, as an expression in the other symbols."""
        parameters, count = list(self.occurring([f]).difference(gens)), len(gens)
        terms = self.terms(f, [*gens, *parameters])
        if not parameters:
            return terms
        groups = by_first(terms, count)
        return {exponents: sum_of_terms(group, parameters) for exponents, group in groups.items()}


@replaces("polys.polyutils.expr_from_dict")
def expr_from_dict(rep: Terms, *gens: Any) -> Any:
    if len(rep) < _LEAST_TERMS or not all(map(is_plain_symbol, gens)) or not global_parameters.evaluate:
        return None
    is_plain = all(getattr(c, "is_Rational", False) and c.p for c in rep.values()) and min(map(min, rep)) >= 0
    return sum_of_terms(rep, gens) if is_plain else None


@replaces("polys.polyutils._dict_from_expr")
def dict_from_expr(expr: Any, opt: Any) -> tuple[Terms, Any] | None:
    found = parallel_dict_from_expr([expr], opt)
    return (found[0][0], found[1]) if found else None


@replaces("polys.polyutils._parallel_dict_from_expr")
def parallel_dict_from_expr(exprs: Sequence[Any], opt: Any) -> tuple[list[Terms], Any] | None:
    # These options may make a coefficient of a symbol.
    may_absorb = not opt.gens and (opt.domain is not None or opt.extension is True)
    if opt.expand is False or may_absorb or not all(map(is_plain_symbol, opt.gens)):
        return None
    reader = _Reader()
    if not (values := reader.polynomials(exprs)):
        return None
    gens = opt.gens or polyutils._sort_gens(reader.occurring(values), opt=opt)
    return ([reader.collected(f, gens) for f in values], opt.clone({"gens": gens})) if gens else None


@replaces("Expr.expand")
def expand(self: Any, deep: Any = True, modulus: Any = None, *others: Any, **hints: Any) -> Any:
    # The function `expand` passes on each default, and each of those hints is on by default.
    is_full = (
        deep is True and modulus is None and not others and hints.keys() <= _HINTS and all(hints.values())
    )
    return _expanded(self) if is_full and type(self) in _COMPOUND and global_parameters.evaluate else None


@cacheit  # type: ignore[untyped-decorator]
def _expanded(expression: Any) -> Any:
    """SymPy remembers its own, and callers count on that."""
    reader = _Reader()
    if not (values := reader.polynomials([expression])):
        return None
    symbols = list(reader.occurring(values))
    return sum_of_terms(reader.terms(values[0], symbols), symbols)


@replaces("polys.polytools.cancel")
def cancel(f: Any, *gens: Any, _signsimp: bool = True, **args: Any) -> Any:
    reader = _Reader()
    if gens or args or type(f) not in _COMPOUND or not reader.can_read(f):
        return None
    if not is_cheap_to_expand(f):
        # SymPy's tidying may cancel a power without expanding it.
        f = sympy.factor_terms(sympy.signsimp(f) if _signsimp else f, radical=True)
    if not (found := reader.fraction(f)):
        return None
    above, below = (sum_of_terms(side, found[1]) for side in found[0])
    return above / below


@replaces("polys.polytools.gcd")
def gcd(f: Any, g: Any = None, *gens: Any, **args: Any) -> Any:
    """SymPy first asks whether both are algebraic numbers, which takes long for a long sum."""
    reader = _Reader()
    values = None if gens or args or {type(f), type(g)} - {*_COMPOUND} else reader.polynomials([f, g])
    if not values or not all(any(value.degrees()) for value in values):
        return None
    if any(symbol.is_algebraic is not None for symbol in reader.occurring(values)):
        return None
    (first, second), _ = polytools.parallel_poly_from_expr((f, g))
    return first.gcd(second).as_expr()


@replaces("polys.polytools._symbolic_factor")
def symbolic_factor(expr: Any, opt: Any, method: str) -> Any:
    """A sum of monomials needs no `together`. In any other sum, that may find factors without expanding."""
    is_plain = method == "factor" and opt["fraction"] and opt.keys() == {"fraction"}
    if not is_plain or type(expr) is not sympy.Add or not all(map(is_monomial, expr.args)):
        return None
    if not (found := _Reader().fraction(expr)) or not found[0][0]:
        return None
    (above, factors), (below, divisors) = (
        polytools._symbolic_factor_list(_with_monomial_apart(side, found[1]), opt, method)
        for side in found[0]
    )
    product = polytools._factors_product(factors + [(f, -k) for f, k in divisors])
    return sympy.core.mul._keep_coeff(above / below, product)


def _with_monomial_apart(terms: Terms, symbols: Sequence[Any]) -> Any:
    """The polynomial as a product, so that SymPy makes no dense list for powers that all terms share."""
    shared = [min(column) for column in zip(*terms, strict=True)]
    rest = {tuple(map(operator.sub, exponents, shared)): c for exponents, c in terms.items()}
    return sympy.Mul(sum_of_terms(rest, symbols), *map(pow, symbols, shared))
