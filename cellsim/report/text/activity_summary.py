"""The summary of any activities: shares, waits and work in process."""

from collections.abc import Iterator

from cellsim.analysis.logs.figures import (
    IDLE,
    busiest,
    flow_time_of,
    pieces_finished,
    shares_of,
    waiting_at,
    work_in_process,
)
from cellsim.messages.errors import printable, shorten
from cellsim.messages.wording import counted, figure, percent, rough_amount, with_unit
from cellsim.model.stage import Kind
from cellsim.report.picture import Picture
from cellsim.report.text.layout import columns, labelled


def activity_summary(picture: Picture) -> str:
    """A table of the resources, one of the queues, and the figures of the whole."""
    tables = [list(_resource_rows(picture)), list(_queue_rows(picture))]
    blocks = [columns(rows, flush_left=[0]) for rows in tables if len(rows) > 1]
    return "\n\n".join([*blocks, labelled(list(_whole_rows(picture)))])


def _shares(picture: Picture) -> dict[str, dict[str, float]]:
    activities = picture.activities
    return {stage.name: shares_of(activities, stage.name) for stage in activities.route.resources}


def _resource_rows(picture: Picture) -> Iterator[list[str]]:
    route = picture.activities.route
    all_shares = _shares(picture)
    kinds = [
        kind
        for kind in picture.activities.kinds
        if any(kind in each for each in all_shares.values())
    ]
    yield ["Resource", "units", *(printable(shorten(kind, 14)) for kind in kinds), IDLE]
    for stage, shares in all_shares.items():
        cells = (percent(shares[kind]) if kind in shares else "" for kind in (*kinds, IDLE))
        yield [printable(shorten(route[stage].label, 24)), f"{route[stage].units:,}", *cells]


def _queue_rows(picture: Picture) -> Iterator[list[str]]:
    activities = picture.activities
    yield ["Queue", "mean wait", "longest wait", "mean length", "peak"]
    for name in activities.queues_to_show:
        stage = activities.route[name]
        mean, longest, peak, length = waiting_at(activities, name)
        label = printable(shorten(stage.label, 24))
        title = label if stage.kind is Kind.BUFFER else f"for {label}"
        yield [
            title,
            with_unit(figure(mean), picture.time_unit),
            _time(picture, longest),
            figure(length),
            f"{peak:,}",
        ]


def _whole_rows(picture: Picture) -> Iterator[tuple[str, str]]:
    activities = picture.activities
    stage, use = busiest(activities)
    yield (
        "Busiest",
        printable(
            f"{activities.route[stage].label}, in use {percent(use)} of the time that it is up"
        ),
    )
    noun = picture.noun if activities.pieces is None else "piece"
    wip = work_in_process(activities)
    yield "Work in process", f"peak {counted(wip.peak, noun)}, mean {figure(wip.mean)}"
    count = pieces_finished(activities).sum()
    if not count:
        return
    flow = flow_time_of(activities)
    mean = with_unit(figure(flow.mean), picture.time_unit)
    yield (
        "Flow time",
        f"mean {mean}, longest {_time(picture, flow.max)}",
    )
    if length := activities.end - activities.begin:
        yield (
            "Throughput",
            f"{figure(count / length)} {noun}s per {picture.time_unit or 'time unit'}",
        )


def _time(picture: Picture, time: float) -> str:
    return rough_amount(time, picture.activities.end - picture.activities.begin, picture.time_unit)
