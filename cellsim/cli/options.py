"""The arguments that several commands share."""

import csv
from typing import Annotated

from typer import Option

from cellsim.optimizers.registry import BUILT_IN

SEQUENCING = "Sequencing"
OUTPUT = "Output"

OPTIMIZER_CHOICES = (
    f"{', '.join(BUILT_IN)}, cp-sat, or your own as file.py:function or module:function."
)

OptimizerName = Annotated[
    str | None,
    Option(metavar="NAME", help=OPTIMIZER_CHOICES, rich_help_panel=SEQUENCING),
]
JobOrder = Annotated[
    str | None,
    Option(metavar="JOBS", help="A fixed order, such as H2,H1,H3.", rich_help_panel=SEQUENCING),
]
TimeLimit = Annotated[
    float,
    Option(metavar="SECONDS", help="How long a search may take.", rich_help_panel=SEQUENCING),
]
Seed = Annotated[
    int | None,
    Option(metavar="N", help="For optimizers that draw at random.", rich_help_panel=SEQUENCING),
]
AsJson = Annotated[
    bool, Option("--json", help="Print JSON in place of the summary.", rich_help_panel=OUTPUT)
]


def split_names(text: str | None) -> list[str] | None:
    """A comma-separated list. A name that holds a comma goes in double quotes, as in CSV."""
    if text is None:
        return None
    rows = csv.reader(text.splitlines(), skipinitialspace=True)
    return [name.strip() for row in rows for name in row if name.strip()]
