"""Draws docs/growth.svg from the table of `bench/run growth` on standard input. It needs matplotlib."""

import re
import sys
from pathlib import Path

import matplotlib.pyplot as plt

PANELS = {
    r"gcd, (\d+) mod": ("gcd mod 998244353", "length of each part"),
    r"gcd, (\d+)x": ("gcd over Z, 64 bits", "degree of each part"),
    r"9 variables, (\d+)": ("gcd in 9 variables", "terms of each part"),
}


def main() -> None:
    rows = [line.split("|")[1:4] for line in sys.stdin if line.startswith("| ")]
    plt.rcParams["svg.fonttype"] = "none"
    figure, panels = plt.subplots(1, len(PANELS), figsize=(10, 3.3), layout="constrained")
    for panel, (pattern, (title, size)) in zip(panels, PANELS.items(), strict=True):
        curves: dict[str, list[tuple[int, float]]] = {}
        for name, own, peers in rows:
            if found := re.search(pattern, name):
                for program, time in re.findall(r"(\w+) +([\d.]+)", f"Bezout {own}, {peers}"):
                    curves.setdefault(program, []).append((int(found[1]), float(time)))
        for program, points in curves.items():
            panel.loglog(*zip(*points, strict=True), marker="o", markersize=3, label=program)
        panel.set(title=title, xlabel=size, ylabel="ms")
        panel.minorticks_off()
        panel.grid(alpha=0.3)
        panel.legend()
    figure.savefig(
        Path(__file__).parents[2] / "docs" / "growth.svg", metadata={"Date": None, "Creator": None}
    )


if __name__ == "__main__":
    main()
