"""Climbs a ladder of sizes with every command on every kind of ring, and flags each step that is far out of line.

It needs no peer. A step on which the time falls shows a fast path that is slower than the plain one beside it, and one on
which the time leaps shows a fast path that ends too early.
"""

import argparse
import json
import math
import random
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from subprocess import DEVNULL, PIPE, Popen

STEP = 1.5
LARGEST = 1 << 14
# A quartic algorithm takes five times as long at each step, and times below a few microseconds are noise.
LEAP, FALL, LEAST_SECONDS = 10.0, 0.6, 30e-6
RUNS = 3


@dataclass(frozen=True)
class Ring:
    options: tuple[str, ...]
    coefficient: Callable[[random.Random], str]


def below(bound: int) -> Callable[[random.Random], str]:
    return lambda rng: str(rng.randrange(1, bound))


def algebraic(rng: random.Random) -> str:
    return f"({rng.randrange(1, 99)}*a+{rng.randrange(99)})"


RINGS = {
    "Z": Ring((), below(99)),
    "Q": Ring(("--over", "Q"), lambda rng: f"({rng.randrange(1, 99)}/{rng.randrange(1, 9)})"),
    "F_2": Ring(("--mod", "2"), lambda rng: str(rng.randrange(2))),
    "P30": Ring(("--mod", "998244353"), below(998244353)),
    "P255": Ring(("--mod", "2^255-19"), below(2**255 - 19)),
    "Q(a)": Ring(("--field", "a^3-a-1"), algebraic),
    "GF(2^8)": Ring(("--mod", "2", "--field", "a^8+a^4+a^3+a^2+1"), lambda rng: f"a^{rng.randrange(255)}"),
    "GF(P127^2)": Ring(("--mod", "2^127-1", "--field", "a^2+1"), algebraic),
}


def jobs(ring: Ring, n: int) -> Iterator[tuple[str, Callable[[], list[str]]]]:
    """Each family's name, and the maker of its job of about `n` terms."""
    rng = random.Random(n)

    def dense(degree: int = n, lowest: int = 0) -> str:
        terms = (f"{ring.coefficient(rng)}*x^{k}" for k in range(lowest, degree))
        return f"(x^{max(degree, lowest)}+{'+'.join(terms) or 0})"

    def sparse(terms: int = n, degree: int = 9) -> str:
        def monomial() -> str:
            return "*".join(f"{name}^{rng.randrange(degree)}" for name in "xyzt")

        return "(1+" + "+".join(f"{ring.coefficient(rng)}*{monomial()}" for _ in range(terms)) + ")"

    def plane() -> str:
        side = range(round(n**0.5) + 1)
        return "(1+" + "+".join(f"{ring.coefficient(rng)}*x^{i}*y^{j}" for i in side for j in side) + ")"

    def planted(make: Callable[[], str]) -> list[str]:
        common = make()
        return [f"{common}*{make()}" for _ in range(2)]

    def numbers() -> str:
        return "[" + ",".join(ring.coefficient(rng) for _ in range(n)) + "]"

    def on_dense(command: str, operands: int) -> list[str]:
        return [command, *(dense() for _ in range(operands))]

    def on_unit(function: str) -> list[str]:
        return ["series", function, f"1+{dense(n, 1)}", *terms]

    terms, root = ["-n", str(n + 1)], round(n**0.5) + 1
    for command in "mul", "xgcd", "resultant", "subresultants":
        yield command, partial(on_dense, command, 2)
    unary = "derivative integral content discriminant factor roots irreducible real-roots complex-roots"
    for command in unary.split():
        yield command, partial(on_dense, command, 1)
    for function in "inv", "log", "sqrt":
        yield function, partial(on_unit, function)
    yield "exp", lambda: ["series", "exp", dense(n, 1), *terms]
    yield "revert", lambda: ["series", "revert", f"x+{dense(n, 2)}", *terms]
    yield "compose", lambda: ["series", "compose", dense(), dense(n, 1), *terms]
    yield "solve", lambda: ["series", "solve", f"y-1-{dense(3, 1)}*y^3", "--start", "1", *terms]
    yield "sin", lambda: ["series", "expand", f"sin({dense(3, 1)})", *terms]
    yield "divrem", lambda: ["divrem", dense(2 * n), f"1+{dense()}*x"]
    yield "gcd", lambda: ["gcd", *planted(dense)]
    yield "lcm", lambda: ["lcm", *planted(dense)]
    yield "squarefree", lambda: ["squarefree", f"{dense()}^2*{dense()}"]
    yield "shift", lambda: ["shift", dense(), ring.coefficient(rng)]
    yield "eval", lambda: ["eval", dense(), "--at", numbers()]
    yield "interpolate", lambda: ["interpolate", str(list(range(n))), numbers()]
    yield "recurrence", lambda: ["recurrence", numbers()]
    yield "sum of fractions", lambda: ["cancel", "+".join(f"1/{dense(3)}" for _ in range(n))]
    yield "sum in two variables", lambda: ["cancel", "+".join(f"1/(y+{dense(1)})" for _ in range(root))]
    yield "apart", lambda: ["apart", f"{dense(5)}/({dense(1)}^{n}*{dense(2)}^{root})"]
    yield "power", lambda: ["expand", f"{sparse(3)}^{root}"]
    yield "sparse mul", lambda: ["mul", sparse(), sparse()]
    yield "sparse gcd", lambda: ["gcd", *planted(lambda: sparse(root))]
    yield "sparse factor", lambda: ["factor", planted(lambda: sparse(root))[0]]
    yield "plane gcd", lambda: ["gcd", *planted(plane)]
    yield "plane factor", lambda: ["factor", planted(plane)[0]]
    yield "plane resultant", lambda: ["resultant", plane(), plane(), "--var", "x"]


def seconds(batch: Popen[str], arguments: list[str]) -> float | None:
    """The least time of a few runs, or `None` where the job has no answer."""
    assert batch.stdin and batch.stdout
    times: list[float] = []
    while len(times) < RUNS and sum(times) < 0.1:
        print(json.dumps({"args": arguments}), file=batch.stdin, flush=True)
        reply = json.loads(batch.stdout.readline())
        if "error" in reply:
            return math.inf if "time limit" in reply["error"]["message"] else None
        times.append(reply["seconds"])
    return min(times)


def climb(batch: Popen[str], ring: Ring, family: str, longest: float) -> Iterator[tuple[int, float]]:
    n = 2
    while n <= LARGEST:
        time = seconds(batch, [*dict(jobs(ring, n))[family](), *ring.options])
        if time is None and n > 8:
            return
        if time is not None:
            yield n, time
            if time > longest:
                return
        n = max(round(n * STEP), n + 1)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--binary", default=Path(__file__).parents[2] / "target/release/bezout")
    parser.add_argument("--seconds", type=float, default=0.02, help="a ladder ends at a job that takes longer")
    parser.add_argument("words", nargs="*", help="the families or the rings to climb; all by default")
    options = parser.parse_args()
    command = [str(options.binary), "batch", "--threads", "1", "--timeout", str(200 * options.seconds)]
    print("| family | ring | largest size | ms | steps out of line: size, and its time over the last |")
    print("|---|---|--:|--:|---|")
    for family, _ in jobs(RINGS["Z"], 2):
        for name, ring in RINGS.items():
            if options.words and not {family, name} & set(options.words):
                continue
            # A job that has timed out may go on for a while, so each ladder has a process of its own.
            with Popen(command, stdin=PIPE, stdout=PIPE, stderr=DEVNULL, text=True) as batch:
                rungs = list(climb(batch, ring, family, options.seconds))
                batch.kill()
            flags = [
                f"{n}: {time / last:.2g}"
                for (_, last), (n, time) in zip(rungs, rungs[1:], strict=False)
                if max(time, last) > LEAST_SECONDS and not FALL < time / last < LEAP
            ]
            if rungs:
                print(f"| {family} | {name} | {rungs[-1][0]} | {1e3 * rungs[-1][1]:.3g} | {', '.join(flags)} |", flush=True)


if __name__ == "__main__":
    main()
