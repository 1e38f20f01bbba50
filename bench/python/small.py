"""Times operations on small polynomials beside python-flint. The call itself is much of their cost."""

import statistics
import timeit
from fractions import Fraction
from typing import Any

import flint

import bezout
from bezout import Poly

TURNS, SECONDS_IN_A_TURN = 15, 1e-3
PRIME = 1_000_003
F, G, H = [3, -1, 4, 1, -5, 9], [2, 7, -1, 8], [5, -3, 1]
SPARSE = (
    {(2, 1, 0): 3, (0, 2, 1): -1, (1, 0, 0): 4, (0, 0, 2): 1, (0, 0, 0): -5},
    {(1, 1, 1): 2, (0, 1, 0): 7, (0, 0, 0): 1},
)

# Each statement is the same for both packages.
IN_ONE_VARIABLE = [
    "make(numbers)",
    "f == twin",
    "f + g",
    "f - 1",
    "-f",
    "3 * f",
    "f * g",
    "g ** 3",
    "divmod(f, h)",
    "f(7)",
    "g(h)",
    "f[2]",
    "f.degree()",
    "f.coeffs()",
    "f.derivative()",
    "p.gcd(q)",
    "str(f)",
]
IN_SEVERAL = [
    "f == twin",
    "f + g",
    "3 * f",
    "f * g",
    "g ** 3",
    "f(2, 3, 5)",
    "f.derivative('y')",
    "p.gcd(q)",
    "str(f)",
]

# Each is given `x`, `one` and `ratio`, and leaves its result in `b`.
LOOPS_OVER_Q = {
    "Legendre 20": "a, b = one, x\nfor n in range(1, 20): a, b = b, ((2*n + 1) * x * b - n * a) / (n + 1)",
    "Legendre 200": "a, b = one, x\nfor n in range(1, 200): a, b = b, ((2*n + 1) * x * b - n * a) / (n + 1)",
    "binomial 60": "b = one\nfor n in range(60): b = b * (x - n) / (n + 1)",
    "Taylor 40": "a = b = one\nfor n in range(1, 40): a = a * x * ratio(2, n); b = b + a",
    "Euclid 12": "a, b = (x + ratio(1, 3)) ** 12, x**11 - x / 2 + 5\nwhile b.degree() > 0: a, b = b, a % b",
}


def operands(make: Any, f: Any, g: Any, h: Any) -> dict[str, Any]:
    names = {"make": make, "numbers": f, "f": make(f), "twin": make(f), "g": make(g), "h": make(h)}
    return names | {"p": names["f"] * names["h"], "q": names["g"] * names["h"]}


def nanoseconds(statement: str, *packages: dict[str, Any]) -> list[float]:
    """The least time of each. They take turns, so that a change in the machine's speed reaches all."""
    timers = [timeit.Timer(statement, globals=names) for names in packages]
    calls = max(int(SECONDS_IN_A_TURN * 100 / timers[0].timeit(100)), 1)
    turns = [[timer.timeit(calls) for timer in timers] for _ in range(TURNS)]
    return [1e9 * min(times) / calls for times in zip(*turns, strict=True)]


def agree(own: Any, peer: Any) -> bool:
    if isinstance(own, tuple | list):
        return len(own) == len(peer) and all(map(agree, own, peer))
    return isinstance(own, str) or not Poly(own) - Poly(peer)


def main() -> None:
    ring = flint.fmpz_mpoly_ctx.get(("x", "y", "z"), "lex")
    fractions = [[Fraction(c, 1 + k % 3) for k, c in enumerate(f)] for f in (F, G, H)]
    in_flint = [[flint.fmpq(c.numerator, c.denominator) for c in f] for f in fractions]
    several = (*SPARSE, {(1, 0, 0): 1, (0, 1, 1): -2, (0, 0, 0): 3})
    groups = {
        "Z[x]": (operands(Poly, F, G, H), operands(flint.fmpz_poly, F, G, H)),
        "Z/p[x]": (
            operands(lambda f: Poly(f, mod=PRIME), F, G, H),
            operands(lambda f: flint.nmod_poly(f, PRIME), F, G, H),
        ),
        "Q[x]": (operands(Poly, *fractions), operands(flint.fmpq_poly, *in_flint)),
        "Z[x, y, z]": (
            operands(lambda f: Poly(f, vars="x y z"), *several),
            operands(ring.from_dict, *several),
        ),
    }
    table: dict[str, dict[str, str]] = {}
    ratios: dict[str, list[float]] = {}
    for group, (own, peer) in groups.items():
        for statement in IN_SEVERAL if "y" in group else IN_ONE_VARIABLE:
            assert agree(eval(statement, own), eval(statement, peer)), (group, statement)
            time, peers_time = nanoseconds(statement, own, peer)
            ratios.setdefault(group, []).append(peers_time / time)
            table.setdefault(statement, {})[group] = f"{time:.0f} ({ratios[group][-1]:.2f})"
    own = {"x": Poly([0, 1]), "one": Poly([1]), "ratio": Fraction}
    peer = {"x": flint.fmpq_poly([0, 1]), "one": flint.fmpq_poly([1]), "ratio": flint.fmpq}
    for name, loop in LOOPS_OVER_Q.items():
        for names in own, peer:
            exec(loop, names)
        assert agree(own["b"], peer["b"]), name
        time, peers_time = nanoseconds(loop, own, peer)
        ratios["Q[x]"].append(peers_time / time)
        table[name] = {"Q[x]": f"{time:.0f} ({peers_time / time:.2f})"}
    print("| ns (ratio to python-flint) | " + " | ".join(groups) + " |\n|---|" + "--:|" * len(groups))
    for statement, cells in table.items():
        print(f"| `{statement}` | " + " | ".join(cells.get(group, "") for group in groups) + " |")
    every = [ratio for group in ratios.values() for ratio in group]
    mean, median = statistics.geometric_mean(every), statistics.median(every)
    print(
        f"\nOver {len(every)} rows: geometric mean {mean:.2f}, median {median:.2f}, worst {min(every):.2f}."
    )


if __name__ == "__main__":
    with bezout.control(threads=1):
        main()
