"""What every stage of the SimPy model has: a name, two neighbours, and a way into the trace."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

import simpy
from simpy.events import ProcessGenerator

from cellsim.messages.errors import InputError, shorten
from cellsim.model.results.activities import WORK
from cellsim.model.results.log_rows import events_of, kind_named
from cellsim.model.stage import Stage
from cellsim.simulation.part import GetsPart, Part

if TYPE_CHECKING:
    from cellsim.simulation.cell import Cell


class Element:
    """A stage of a cell. It either acts, like a machine, or holds parts, like a buffer.

    One that acts takes each part from ``before`` and hands it to ``behind``. Both of those hold.
    """

    acts = False
    before: "Element"
    behind: "Element"

    def __init__(self, cell: "Cell", name: str, unit: int | None = None) -> None:
        if not isinstance(name, str) or not name.strip():
            raise InputError(f"a stage needs a name, and {shorten(repr(name))} is none.")
        self.cell = cell
        self.env = cell.env
        self.name = name
        self.log = cell._recorder.log_of(name, unit)

    @contextmanager
    def activity(self, part: Part | None = None, kind: str = WORK) -> Iterator[None]:
        """Show the time that passes in a ``with`` block on this stage's lane.

        Parameters
        ----------
        part
            The part that the stage has meanwhile, if it has one.
        kind
            ``"work"``, ``"set-up"``, ``"down"``, ``"repair"``, or a word of your own.

        Returns
        -------
        context manager
            For a ``with`` statement.

        Raises
        ------
        InputError
            If the first argument is no part, or the kind is no word.

        Examples
        --------
        >>> class Oven(cellsim.Station):
        ...     def work(self, part):
        ...         with self.activity(part, "heating"):
        ...             yield self.env.timeout(2)
        """
        if not isinstance(part, Part | None):
            raise InputError(
                f"an activity takes a part, then its kind; {shorten(repr(part))} is no part."
            )
        opening, closing = events_of(kind_named(kind))
        self.log(opening, part)
        try:
            yield
        finally:
            self.log(closing, part)

    def _described(self) -> Stage | None:
        """What it is in the route. None for a mere link between two stages."""
        return self.cell.scenario.route[self.name]

    def _processes(self) -> list[ProcessGenerator]:
        return []

    def _join(self, before: "Element", behind: "Element") -> None:
        self.before = before
        self.behind = behind

    def get(self) -> GetsPart:
        """Take the next part out, or wait for one: ``part = yield from stage.get()``.

        Returns
        -------
        generator
            For ``yield from``, which gives the part.

        Raises
        ------
        InputError
            If the stage holds no parts, as a machine does not.

        Examples
        --------
        >>> class Sampler(cellsim.Station):
        ...     def run(self):
        ...         while True:
        ...             part = yield from self.before.get()
        ...             yield from self.behind.put(part)
        """
        raise InputError(f"parts can be taken from a buffer, but not from {self.name}.")

    def put(self, part: Part) -> Iterable[simpy.Event]:
        """Hand a part in, and wait until there is room for it: ``yield from stage.put(part)``.

        Parameters
        ----------
        part
            The part to hand in.

        Returns
        -------
        iterable
            The events to wait for, for ``yield from``.

        Raises
        ------
        InputError
            If the stage holds no parts, as a machine does not.

        Examples
        --------
        >>> class Scrapper(cellsim.Station):
        ...     def pass_on(self, part):
        ...         yield from self.cell.unloading.put(part)
        """
        raise InputError(f"parts can be put into a buffer, but not into {self.name}.")
