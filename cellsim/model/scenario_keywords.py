"""The keywords of ``Scenario`` for a type checker, which cannot run their declarations.

A test holds this list against ``settings.py`` and ``jobs/columns.py``.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from typing import Any, TypedDict


class ScenarioKeywords(TypedDict, total=False):
    """What each keyword takes."""

    names: Iterable[str | int] | None
    only: Iterable[str | None] | None
    quantity: Iterable[int] | None
    tray: Iterable[int | None] | None
    done: Iterable[int] | None
    done_a: Iterable[int] | None
    family: Iterable[str | None] | None
    setup_a: Iterable[float] | None
    setup_b: Iterable[float] | None
    release: Iterable[float | date | str | None] | None
    due: Iterable[float | date | str | None] | None
    weight: Iterable[float] | None
    share: Iterable[float] | None
    name: str
    time_unit: str
    pallets: float | str | None
    loading_time: float
    loading_tray: int
    unloading_time: float
    t_ab: float
    t_ba: float
    agv_count: int
    dispatch: str
    agv_downtime: Iterable[Any]
    agv_variation: Mapping[Any, Any] | str | None
    agv_failures: Mapping[Any, Any] | str | None
    ba: float | str | None
    bb: float | str | None
    ma_name: str
    ma_downtime: Iterable[Any]
    ma_variation: Mapping[Any, Any] | str | None
    ma_failures: Mapping[Any, Any] | str | None
    ma_changeover: Mapping[Any, Any] | str | None
    ma_forbidden: Mapping[Any, Any] | str | None
    ma_set_up_for: str | None
    ma_shifts: str | Iterable[Mapping[str, Any]] | None
    mb_name: str
    mb_downtime: Iterable[Any]
    mb_variation: Mapping[Any, Any] | str | None
    mb_failures: Mapping[Any, Any] | str | None
    mb_changeover: Mapping[Any, Any] | str | None
    mb_forbidden: Mapping[Any, Any] | str | None
    mb_set_up_for: str | None
    mb_queue: Iterable[str | int]
    mb_shifts: str | Iterable[Mapping[str, Any]] | None
    start: date | str | None
    shifts: str | Iterable[Mapping[str, Any]] | None
    holidays: Iterable[date | str]
    overtime: Iterable[Any]
    interval: float | None
    demand_variation: Mapping[Any, Any] | str | None
    mix: str
    optimizer: str | None
    sequence: Iterable[str | int] | None
    rule: str | None
    objective: str
    split: bool
    first: Iterable[str | int]
    keep_promises: bool
    print_columns: str | Iterable[str] | None
    print_days: int | date | str | Iterable[date | str] | None
    files: Iterable[Any]
    notes: Iterable[Any]
    routine_notes: Iterable[Any]
    doubts: Iterable[Any]
    machine_titles: Iterable[Any]
    carried_columns: Iterable[Any]
    left_out: Iterable[Any]
    urgent: Iterable[Any]
