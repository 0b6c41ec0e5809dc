"""Names for the jobs and resources of a user's model, which may be any objects."""

from numbers import Integral, Real

from cellsim.messages.errors import printable
from cellsim.model.results.log_rows import PartKey


class PartKeys:
    """Tells the jobs of one model apart."""

    def __init__(self) -> None:
        # Each object is kept, so that no other can get its id.
        self._objects: dict[int, tuple[object, PartKey]] = {}

    def of(self, job: object) -> list[PartKey | None]:
        """A list is a batch of jobs."""
        return list(map(self._key_of, job if isinstance(job, list | set) else [job]))

    def _key_of(self, job: object) -> PartKey | None:
        """An object stays the same job, whatever happens to its attributes."""
        if job is None:
            return None
        if isinstance(job, str | Real | tuple):
            return name_of(job), None
        if id(job) not in self._objects:
            name = name_of(job) or f"{type(job).__name__} {len(self._objects) + 1}"
            self._objects[id(job)] = job, (name, id(job))
        return self._objects[id(job)][1]


def name_of(thing: object) -> str:
    """Nothing for an object that has no name."""
    if isinstance(thing, str | Real) or type(thing) is tuple:
        return printable(str(thing)).strip()
    for attribute in ("name", "id"):
        name = getattr(thing, attribute, None)
        if isinstance(name, str | Integral):
            return printable(str(name)).strip()
    return printable(str(thing)) if isinstance(thing, tuple) else ""
