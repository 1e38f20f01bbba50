"""The polynomials in a pickle."""

from collections.abc import Sequence

from ._call import Call
from ._native import Value
from ._sympy import Symbols, Writer, has_index, minimal_polynomial
from ._sympy_roots import root_index


def opened(parts: Sequence[bytes], symbols: Symbols | None) -> tuple[list[Value], Symbols | None]:
    """Polynomials over one ring. Early pickles tell only by their symbols which root a `RootOf` is."""
    values = [Value.from_bytes(part) for part in parts]
    if not symbols:
        return values, symbols
    renewed = dict(symbols)
    writer, changes = Writer(renewed, list), []
    for name, minimal in values[0].minimal_polynomials():
        if name.startswith("RootOf") and name in symbols and not has_index(name):
            polynomial, root = minimal_polynomial(name, minimal, symbols), symbols[name]
            if all(c.is_Rational for c in polynomial.coeffs()) and root_index(polynomial, root):
                del renewed[name]
                changes.append((name, *writer.generator(polynomial, root)))
    return ([_renamed(value, changes) for value in values], renewed) if changes else (values, symbols)


def _renamed(value: Value, changes: list[tuple[str, str, str]]) -> Value:
    """Each change has the old name of a generator, the new one, and the old generator in terms of the new."""
    text, fields = value.format("text", None), value.field()
    for old, new, number in changes:
        text = text.replace(old, number)
        fields = [new if field == old else field.replace(old, number) for field in fields]
    call = Call([text], {"mod": value.modulus(), "field": fields, "vars": value.variables()})
    call.is_typed = False
    renamed: Value = call.run("expand")["result"]
    return renamed
