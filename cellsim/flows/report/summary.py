"""A flow, or several, in words."""

from collections.abc import Iterator, Sequence

from cellsim.flows.queueing.models import BOUND, Textbook
from cellsim.flows.record import LOADING, FlowGrid, FlowRecord
from cellsim.flows.runs.stream import has_random_arrivals, is_random_stream
from cellsim.flows.runs.sums import STATES
from cellsim.messages.errors import shorten
from cellsim.messages.wording import (
    amount,
    as_typed,
    capitalized,
    counted,
    figure,
    percent,
    with_unit,
)
from cellsim.model.results.estimate import Estimate
from cellsim.report.text.descriptions import interval_words, reading_words, unsaid
from cellsim.report.text.layout import columns, heading, labelled, paragraph, under_the_doubts

LABELS = {
    "throughput": "Throughput",
    "flow_time": "Flow time",
    "lead_time": "Lead time",
    "pallet_cycle": "Pallet cycle",
    "wip": "Work in process",
    "lateness": "Lateness",
}
_NO_MEAN = "no mean"


def flow_summary(flow: FlowRecord) -> str:
    """The demand against the capacity, the figures, and the textbooks' beside them."""
    rows = [("Demand", demand_words(flow)), ("Capacity", _capacity_words(flow))]
    if flow.loads.demand:
        rows.insert(1, ("Dispatch rule", shorten(flow.rule.name, 60)))
    if not flow.stable:
        rows.append(("Not stable", growth_words(flow)))
    footer = [("Warm-up", _warm_up_words(flow)), ("Validation", _validation_words([flow]))]
    blocks = rows, list(_figures(flow)), list(_shares(flow)), list(_textbook_rows(flow)), footer
    notes = paragraph(" ".join([basis_words([flow]), *_caveats([flow])]))
    return "\n\n".join([heading(flow.scenario), *map(labelled, blocks), notes])


def _grid_rows(grid: FlowGrid[FlowRecord]) -> list[list[str]]:
    cells = grid.cells
    has_arrivals = any(cell.loads.demand for cell in cells)
    has_pallets = not has_arrivals and any(cell.pallet_cycle for cell in cells)
    names = ["throughput", "lead_time" if has_arrivals else "flow_time"]
    names.append("pallet_cycle" if has_pallets else "wip")
    rows = [
        [*grid.values, *map(LABELS.__getitem__, names), "Load" if has_arrivals else "Bottleneck"]
    ]
    for settings, cell in zip(grid.settings, cells, strict=True):
        found = [getattr(cell, name) for name in names]
        if cell.load:
            last = percent(cell.load)
        elif has_arrivals:
            last = ""
        else:
            last = cell.scenario.labels.get(cell.capacity.bottleneck, "pallets")
        rows.append(
            [
                *(shorten(as_typed(value), 24) for value in settings.values()),
                *(each.in_words() if each else "-" for each in found),
                last + ("" if cell.stable else " *"),
            ]
        )
    return rows


def flow_grid_summary(grid: FlowGrid[FlowRecord]) -> str:
    """A row for each cell."""
    cells = grid.cells
    notes = [basis_words(cells), *_caveats(cells)]
    if not all(cell.stable for cell in cells):
        notes.append("A * marks a cell in which a queue grows without end, and so has no mean.")
    notes.append(f"Validation {_validation_words(cells)}.")
    first = cells[0].scenario
    title = f"{shorten(first.name, 60) or 'Cell'}: a flow of {counted(len(first), 'product')}"
    if first.time_unit:
        title += f"; times in {shorten(first.time_unit, 20)}"
    top = "\n".join(map(paragraph, filter(None, [title, reading_words(unsaid(grid.notes))])))
    return "\n\n".join(
        [
            under_the_doubts(first, top),
            columns(_grid_rows(grid), flush_left=[]),
            paragraph(" ".join(notes)),
        ]
    )


def _made(flow: FlowRecord) -> str:
    return "pieces" if flow.scenario.book.has_trays else "parts"


def rate_unit(flow: FlowRecord) -> str:
    """The unit of a throughput."""
    return f"{_made(flow)} per {shorten(flow.scenario.time_unit, 20) or 'time unit'}"


def demand_words(flow: FlowRecord) -> str:
    """How the jobs come."""
    cell = flow.scenario
    mix = {"random": ", in a random mix", "cyclic": ", the products in turn"}[cell.mix]
    if len(cell) == 1:
        mix = ""
    if cell.interval is None or flow.demand is None:
        return f"a job is always waiting{mix}"
    beat = ""
    if cell.demand_variation and has_random_arrivals(cell):
        beat = (
            f" on average ({cell.demand_variation.distribution}, cv {cell.demand_variation.cv:g})"
        )
    rate = f"{figure(flow.demand)} {rate_unit(flow)}"
    return f"a job every {amount(cell.interval, cell.time_unit)}{beat}{mix}: {rate}"


def _capacity_words(flow: FlowRecord) -> str:
    most, bottleneck, _ = flow.capacity
    words = f"{most.in_words() if most.margin else figure(most.mean)} {rate_unit(flow)}"
    if flow.stable and flow.rule.name != "fifo" and flow.scenario.book.setups:
        words += " in the order of arrival"
    if bottleneck == "pallets":
        words += "; the pallets limit it"
    else:
        words += f"; the bottleneck is {flow.scenario.labels[bottleneck]}"
    return f"{words}. The load is {percent(flow.load)}" if flow.load else words


def growth_words(flow: FlowRecord) -> str:
    """Where a cell that is not stable piles up its work."""
    places = " or ".join(
        f"at {each}" if each == LOADING else f"in {each}" for each in flow.capacity.growing
    )
    if flow.loads.demand:
        return f"the cell cannot keep up: work piles up {places} without end"
    return f"stock piles up {places} without end. Limit the pallets or the buffers"


def _figures(flow: FlowRecord) -> Iterator[tuple[str, str]]:
    cell = flow.scenario
    units = {"throughput": rate_unit(flow), "wip": _made(flow)}
    applies = {"lead_time": cell.interval, "pallet_cycle": cell.pallets}
    applies["lateness"] = bool(cell.interval and cell.book.has_due_dates)
    for name, label in LABELS.items():
        if not applies.get(name, True):
            continue
        found: Estimate | None = getattr(flow, name)
        unit = units.get(name, shorten(cell.time_unit, 20))
        words = f"{found.in_words()} {unit}".rstrip() if found else _NO_MEAN
        if not found and flow.stable:
            words = "not known yet"
        if name == "lateness" and flow.on_time:
            words += f"; {flow.on_time.in_words(100)}% of the jobs are on time"
        yield label, words


def _shares(flow: FlowRecord) -> Iterator[tuple[str, str]]:
    for resource in flow.scenario.resources:
        found = {state: flow.kpis[f"{resource.lower()}.{state}"] for state in STATES[resource]}
        shown = [
            f"{state.replace('setup', 'set-ups')} {each.in_words(100)}%"
            for state, each in found.items()
            if each and (each.mean or state == "busy")
        ]
        yield capitalized(flow.scenario.labels[resource]), ", ".join(shown)
    waiting = "trays" if flow.scenario.book.has_trays else "parts"
    for buffer in ("Ba", "Bb"):
        level = flow.kpis[f"{buffer.lower()}.mean"]
        missing = "not known yet" if flow.stable else _NO_MEAN
        yield f"Buffer {buffer}", f"{level.in_words()} {waiting}" if level else missing


def _textbook_rows(flow: FlowRecord) -> Iterator[tuple[str, str]]:
    for index, model in enumerate(flow.theory.values()):
        yield (
            "" if index else "Textbooks",
            f"{model.title} ({_kind(model)}): {_values(flow, model)}",
        )


def _kind(model: Textbook) -> str:
    if model.kind != BOUND:
        return model.kind
    return "lower bound" if "needed" in model.figures else "upper bound on throughput"


def _values(flow: FlowRecord, model: Textbook) -> str:
    unit = flow.scenario.time_unit
    found = model.figures
    if "needed" in found:
        return f"{found['needed']}, for the work of {figure(found['load'])}"
    names = {"throughput": "", "pallet_cycle": unit, "lead_time": unit}
    words = [
        f"{LABELS[name].lower()} {with_unit(figure(found[name]), names[name])}"
        for name in names
        if name in found
    ]
    if "critical_pallets" in found:
        words.append(f"critical number of pallets {figure(found['critical_pallets'])}")
    return ", ".join(words)


def _warm_up_words(flow: FlowRecord) -> str:
    time = with_unit(figure(flow.warm_up_time), flow.scenario.time_unit)
    runs = f"each of {flow.runs:,} runs" if flow.runs > 1 else "the run"
    return f"the first {flow.warm_up:,} parts ({time}) of {runs} are cut"


def _validation_words(flows: Sequence[FlowRecord]) -> str:
    if failed := [each for each in flows if not each.validation.ok]:
        return str(failed[0].validation)
    words = "ok: the first parts match SimPy to the tick"
    return f"{words}, in each cell" if len(flows) > 1 else words


def basis_words(flows: Sequence[FlowRecord]) -> str:
    """Say what the figures rest on."""
    parts = f"From {sum(each.parts for each in flows):,} parts"
    if not any(is_random_stream(each.scenario) for each in flows):
        return f"{parts}; nothing is left to chance."
    return f"{parts} with seed {flows[0].seed}; {interval_words(flows[0].confidence)}."


def _caveats(flows: Sequence[FlowRecord]) -> Iterator[str]:
    cause = "Ctrl-C came" if any(each.interrupted for each in flows) else "The time ran out"
    remedy = "" if cause.startswith("Ctrl") else " Raise the time limit."
    if any(each.stable and not each.is_settled for each in flows):
        yield f"{cause} before the warm-up was over, so the times are not given.{remedy}"
    elif any(each.stable and not each.is_precise for each in flows):
        yield f"{cause} before the precision was reached.{remedy}"
