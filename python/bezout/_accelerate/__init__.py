"""Makes SymPy's own polynomial algorithms run on Bezout.

The other modules here replace some of SymPy's inner functions. They import SymPy, so they are loaded
only when the accelerator is first turned on.
"""

import sys
import threading
import warnings
from types import ModuleType
from typing import Any

_lock = threading.Lock()
# Each of SymPy's functions that is replaced now, and what has taken its place.
_replaced: list[tuple[Any, Any]] = []


class Acceleration:
    """What `accelerate_sympy` returns. `undo`, or the end of a `with` block, restores the state before it."""

    def __init__(self, was_on: bool) -> None:
        self._was_on: bool | None = was_on

    @property
    def is_on(self) -> bool:
        """Whether SymPy runs on Bezout now."""
        return bool(_replaced)

    def undo(self) -> None:
        """Restores that state. A second call does nothing."""
        if self._was_on is not None:
            _switch(self._was_on)
        self._was_on = None

    def __enter__(self) -> "Acceleration":
        return self

    def __exit__(self, *_: object) -> None:
        self.undo()

    def __repr__(self) -> str:
        return f"<SymPy {'runs on Bezout' if self.is_on else 'runs on its own'}>"


def accelerate_sympy(on: bool = True) -> Acceleration:
    """Makes SymPy's gcds, cancellation, factoring, resultants and root isolation run on Bezout.

    It takes effect at once, in all threads. `accelerate_sympy(False)` turns it off, and either also serves as
    a context manager. SymPy's results stay the same, unless they are provably wrong. It keeps the domains
    that Bezout lacks, and the input that is too small to gain. Each replacement is first tried against
    SymPy's own function, and one that fails is left out with a `RuntimeWarning`.

    >>> import sympy
    >>> x, y = sympy.symbols("x y")
    >>> with accelerate_sympy():
    ...     sympy.gcd(x**6 - y**6, x**4 - y**4)
    x**2 - y**2
    """
    was_on, failures = _switch(bool(on))
    if failures:
        causes = "; ".join(f"{path} ({cause})" for path, cause in failures.items())
        message = f"these functions of SymPy {sys.modules['sympy'].__version__} stay its own: {causes}"
        try:
            warnings.warn(message, RuntimeWarning, stacklevel=2)
        except RuntimeWarning:
            # The caller has made it an error, and gets nothing to undo the change with.
            _switch(was_on)
            raise
    return Acceleration(was_on)


def _switch(on: bool) -> tuple[bool, dict[str, str]]:
    """Returns the state before, and the cause for each function that was left out now."""
    failures: dict[str, str] = {}
    with _lock:
        was_on = bool(_replaced)
        if on and not was_on:
            from ._choice import choose

            _replaced[:], failures = choose()
            _exchange({id(old): new for old, new in _replaced})
        elif was_on and not on:
            _exchange({id(new): old for old, new in _replaced})
            _replaced.clear()
    return was_on, failures


def _exchange(functions: dict[int, Any]) -> None:
    """Puts each function in place of the one with that identity, in every module that has imported it."""
    from sympy import Expr
    from sympy.polys.rings import PolyElement

    # A module of another type may be a lazy one, which a look would load.
    modules = [m for m in list(sys.modules.values()) if type(m) is ModuleType]
    for owner in [*(m for m in modules if m.__dict__.get("__package__") != __name__), Expr, PolyElement]:
        for name, member in list(vars(owner).items()):
            if id(member) in functions:
                setattr(owner, name, functions[id(member)])
