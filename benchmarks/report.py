"""Prints benchmark results as the tables in docs/benchmarks.md."""


def print_table(header, rows):
    print()
    for row in (header, ["---"] * len(header), *rows):
        print(f"| {' | '.join(row)} |")


def judged(value, most=None, least=None, unit=""):
    """The three cells that set a measured value against its target."""
    met = value <= most if least is None else value >= least
    target = f"at most {most:,}" if least is None else f"at least {least:,}"
    shown = f"{value:,.0f}" if value >= 100 else f"{value:.2f}"
    return [f"{shown}{unit}", f"{target}{unit}", "met" if met else "MISSED"]
