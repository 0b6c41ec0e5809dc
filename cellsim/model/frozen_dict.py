"""A dict that can be part of a scenario, which never changes."""

from typing import Any, NoReturn


class FrozenDict(dict[str, Any]):
    """It compares and prints as a dict, but has a hash and refuses changes."""

    def __hash__(self) -> int:  # type: ignore[override]
        return hash(frozenset(self.items()))

    def __reduce__(self) -> tuple[Any, ...]:
        return FrozenDict, (dict(self),)

    def _refuse(self, *_: Any, **__: Any) -> NoReturn:
        raise TypeError("a scenario never changes. Use replace() for a copy.")

    __setitem__ = __delitem__ = __ior__ = clear = pop = popitem = setdefault = update = _refuse
