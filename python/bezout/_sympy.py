"""To and from SymPy, which is imported only by those who use it."""

import math
import re
import sys
from collections.abc import Callable, Iterable
from functools import cached_property
from typing import Any, TypeAlias

from ._errors import InputError
from ._native import Value, expression_text, is_name
from ._numbers import count, inexact, number_text, shown
from ._sympy_roots import branch_coefficient, is_root_modulo, root_index, root_key
from ._sympy_terms import rational_maker, sum_of_terms

# The caller's own objects, by the names of the variables and the generators that stand for them.
Symbols: TypeAlias = dict[str, Any]

_INDEX = re.compile(r", (\d+)\)$")
_CIRCULAR = ["sin", "cos", "tan", "cot", "sec", "csc", "asin", "acos", "atan"]
# Those that a series may hold.
_FUNCTIONS = ["exp", "log", *_CIRCULAR, *(f"{name}h" for name in _CIRCULAR)]


def is_sympy(thing: object) -> bool:
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(thing, sympy.Basic)


def merged(first: Symbols | None, second: Symbols | None) -> Symbols | None:
    if not first or not second:
        return first or second
    for name in first.keys() & second.keys():
        if first[name] != second[name]:
            raise InputError(f"{name} stands for different SymPy objects in the operands")
    _require_commuting((first | second).values())
    return first | second


def _require_commuting(symbols: Iterable[Any]) -> None:
    """A single symbol commutes with itself, whatever it says."""
    others = [symbol for symbol in symbols if symbol.is_commutative is False]
    if len(others) > 1:
        raise InputError(
            f"{others[0]} and {others[1]} do not commute, and the variables of a polynomial must"
        )


class Writer:
    """Writes expressions as text, and notes what their names stand for."""

    def __init__(
        self, symbols: Symbols, expected: Callable[[], Iterable[Any]], is_modular: bool = False
    ) -> None:
        """All roots of one number in the expected expressions become powers of a single root."""
        self._is_modular = is_modular
        self.symbols = symbols
        self._names = {symbol: name for name, symbol in symbols.items()}
        self._expected = expected

    @cached_property
    def _orders(self) -> dict[Any, int]:
        """The order of that root for each radicand. The search is slow, so it waits for the first root."""
        from sympy import Pow

        orders: dict[Any, int] = {}
        for expression in self._expected():
            for power in expression.as_expr().atoms(Pow) if hasattr(expression, "as_expr") else ():
                if power.exp.is_Rational and power.exp.q > 1:
                    orders[power.base] = math.lcm(orders.get(power.base, 1), power.exp.q)
        return orders

    def name(self, symbol: Any) -> str:
        if symbol not in self._names:
            # SymPy's printer is slow, and adds nothing to the name of a plain symbol.
            name = symbol.name if type(symbol) is sys.modules["sympy"].Symbol else str(symbol)
            name += f"_{symbol.dummy_index}" if symbol.is_Dummy else ""
            if not is_name(name):
                name = (
                    "_" + "".join(c if c.isascii() and c.isalnum() else f"_{ord(c):x}_" for c in name) + "_"
                )
            while name in self.symbols:
                name += "_"
            self._names[symbol], self.symbols[name] = name, symbol
            if symbol.is_commutative is False:
                _require_commuting(self.symbols.values())
        return self._names[symbol]

    def in_primitive_element(self, polynomial: Any, field: Any) -> tuple[str, Any]:
        """The one generator of a number field, and a `Poly` over that in a symbol for its own."""
        import sympy

        generator, polynomial = (
            sympy.Dummy(),
            polynomial.inject() if polynomial.domain != field else polynomial,
        )
        root, self._names[generator] = self.generator(field.ext.minpoly, field.ext.as_expr())
        terms = [
            sympy.Poly(c.to_list(), generator, domain=field.dom).as_expr()
            * sympy.Mul(*[g**e for g, e in zip(polynomial.gens, exponents, strict=True)])
            for exponents, c in polynomial.as_dict(native=True).items()
        ]
        return root, sympy.Add(*terms)

    def generator(self, minimal: Any, number: Any) -> tuple[str, str]:
        """The root that makes the field of a number with this `Poly` over Q, and the number in that root."""
        from sympy import CRootOf

        index = root_index(minimal, number)
        if isinstance(number, CRootOf):
            # It comes back from its index. It is noted so that no other root of its polynomial can join it.
            self._note(f"RootOf({self._in_unknown(minimal)})", number)
        elif minimal.degree() == minimal.length() == 2:
            # A square root is known to be the principal one, so it mixes with other radicals.
            root = f"sqrt({number_text(-minimal.monic().TC(), 'a radicand')})"
            return root, root if index else f"(-{root})"
        else:
            self._note(root_key(minimal, index), number)
        root = f"RootOf({self._in_unknown(minimal)}, {index})"
        return root, root

    def text(self, expression: Any, numbers: list[int] | None) -> str:
        """A factor of a product. Its long integers go to `numbers`, if that is a list."""
        return expression_text(expression, sys.modules["sympy"], self._part, numbers)

    def _part(self, expression: Any, numbers: list[int] | None) -> str:
        """What native code leaves: it writes only SymPy's own sums, products, integer powers and numbers."""
        if expression.is_Symbol:
            return self.name(expression)
        if expression.is_Add:
            return "(" + " + ".join([self.text(term, numbers) for term in expression.args]) + ")"
        if expression.is_Mul:
            return "*".join([self.text(factor, numbers) for factor in expression.args])
        if expression.is_Pow and expression.exp.is_Rational:
            return self._power(expression.base, expression.exp, numbers)
        return self._rare(expression, numbers)

    def _power(self, base: Any, exponent: Any, numbers: list[int] | None) -> str:
        from sympy import sqrtdenest

        if not exponent.is_Integer and not base.free_symbols:
            order = self._orders.get(base, exponent.q)
            return f"{self._radical(base, order)}^({number_text(exponent * order, 'an exponent')})"
        text, factor = self.text(base, None if base.is_Rational else numbers), ""
        first = None if exponent.is_Integer or self._is_modular else branch_coefficient(base, exponent)
        if first is not None:
            # The library chooses among the roots in its own way, except for those of 1.
            text = f"{text}/({self.text(first, numbers)})"
            factor = f"*{self.text(sqrtdenest(first**exponent), numbers)}"
        return f"({text})^({number_text(exponent, 'an exponent')}){factor}"

    def _radical(self, base: Any, order: int) -> str:
        """The principal root of a number."""
        from sympy import Dummy, Poly, root

        radicand = self.text(base, None)
        if order == 2:
            return f"sqrt({radicand})"
        polynomial = f"_Z^{count(order, 'the order of a root')} - {radicand}"
        if not base.is_Rational or base.is_positive and order % 2 == 1:
            name = f"RootOf({polynomial})"
            self._note(name, root(base, order))
            return name
        minimal = Poly.from_dict({(order,): 1, (0,): -base}, Dummy())
        # The reader refuses one that is reducible, whatever its index.
        index = root_index(minimal, root(base, order)) if base.is_positive or minimal.is_irreducible else 0
        self._note(root_key(minimal, index), root(base, order))
        return f"RootOf({polynomial}, {index})"

    def _note(self, name: str, root: Any) -> None:
        if self.symbols.setdefault(name, root) != root:
            raise InputError(
                f"{shown(root)} and {shown(self.symbols[name])} are roots of one polynomial: "
                "only one can be adjoined"
            )

    def _in_unknown(self, polynomial: Any) -> str:
        return " + ".join(f"{self.text(c, None)}*_Z^{exponent}" for (exponent,), c in polynomial.terms())

    def _indexed_root(self, root: Any) -> str:
        """A `CRootOf` that is made of radicals which the input has anyway is written in those."""
        from sympy import Basic, I, Pow, rootof

        if root.poly.degree() == 2 or root.poly.length() == 2 and root.is_real:
            number, expected = rootof(root.poly, root.index, radicals=True), list(self._expected())
            parts = number.atoms(Pow, type(I))
            if all(any(isinstance(f, Basic) and f.has(part) for f in expected) for part in parts):
                return self.text(number, None)
        return self.generator(root.poly, root)[1]

    def _rare(self, expression: Any, numbers: list[int] | None) -> str:
        import sympy

        if expression.is_Float:
            raise inexact(expression)
        if expression is sympy.I:
            return "sqrt(-1)"
        if expression is sympy.pi or isinstance(expression, sympy.Indexed):
            return self.name(expression)
        if expression is sympy.GoldenRatio:
            return "((1 + sqrt(5))/2)"
        if isinstance(expression, sympy.Poly | sympy.AlgebraicNumber):
            return self.text(expression.as_expr(), numbers)
        if isinstance(expression, sympy.CRootOf):
            return self._indexed_root(expression)
        if any(type(expression) is getattr(sympy, name) for name in _FUNCTIONS) and len(expression.args) == 1:
            return f"{type(expression).__name__}({self.text(expression.args[0], numbers)})"
        if expression.is_Order and not any(expression.point):
            # O(1) names its variable only beside the term.
            is_bare = expression.expr == 1 and len(expression.variables) == 1
            term = f"{self.name(*expression.variables)}^0" if is_bare else self.text(expression.expr, numbers)
            return f"O({term})"
        raise InputError(f"{shown(expression)} is not algebraic: put a symbol in its place")


def expression(value: Value, symbols: Symbols | None) -> Any:
    """The polynomial in SymPy. A generator that has a name, and no value, is a symbol."""
    known = dict(symbols or {})
    for name, minimal in value.minimal_polynomials():
        if name not in known and not is_name(name):
            known[name] = _generator(name, minimal, known)
    return _expanded(value.flattened(), known)


def _expanded(flat: Value, known: Symbols) -> Any:
    from sympy import Symbol

    names = [known[name] if name in known else Symbol(name) for name in flat.variables()]
    return sum_of_terms(flat.to_dict((rational_maker(), True)), names)


def has_index(name: str) -> bool:
    return _INDEX.search(name) is not None


def minimal_polynomial(name: str, minimal: Value, known: Symbols) -> Any:
    """That of a generator, as a `Poly` over Z, over Q or else over SymPy's expressions."""
    from sympy import Dummy, Poly

    unknown = Dummy()
    return Poly(_expanded(minimal, known | {name: unknown}), unknown, composite=False)


def _generator(name: str, minimal: Value, known: Symbols) -> Any:
    """The number that a call such as `sqrt(2)` stands for, in the form that the caller has given it."""
    import sympy

    if re.fullmatch(r"sqrt\(-?\d{1,99}\)", name):
        # Modulo a prime, the minimal polynomial has only the residue of the radicand.
        return sympy.sqrt(int(name[len("sqrt(") : -1]))
    polynomial = minimal_polynomial(name, minimal, known)
    degree, index = polynomial.degree(), int(found[1]) if (found := _INDEX.search(name)) else 0
    if not name.startswith("RootOf"):
        return sympy.root(-polynomial.TC(), degree)
    if index >= degree:
        raise InputError(f"there is no {name}: its roots are counted from 0 to {degree - 1}")
    if all(c.is_Rational for c in polynomial.coeffs()):
        prime = minimal.modulus()
        for key, root in known.items():
            if prime and key.startswith("RootOf") and is_root_modulo(polynomial, root, prime):
                return root
        key = root_key(polynomial, index)
        return known[key] if key in known else sympy.CRootOf(polynomial, index)
    for root in known.values():
        # The reader renames a root whose polynomial holds an index.
        if root.is_Pow and root.exp * degree == 1 and polynomial.as_expr(root).equals(0):
            return root
    raise InputError(f"SymPy has no form for {name}: give that root a name with field=")
