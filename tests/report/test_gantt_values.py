"""Each bar, line and marker of the charts of a run, against the rules worked out by hand."""

import random
from datetime import timedelta
from itertools import groupby, pairwise, permutations

import numpy as np
import pytest
import reference
from by_hand import SHIFTS, begins_at, ends_at, worked, worked_book
from cells import random_replications
from drawn import (
    all_text,
    annotations,
    boxes,
    legend_labels,
    lines,
    part,
    parts,
    rows_by_name,
    spans,
)
from matplotlib.collections import PathCollection
from matplotlib.colors import to_hex
from matplotlib.patches import StepPatch
from pytest import approx  # noqa: PT013

import cellsim
from cellsim.report import palette
from cellsim.report.charts.bar_labels import BarLabels
from cellsim.report.charts.order_gantt import _pages

BOOKS = pytest.mark.parametrize("number", range(20))


def lanes_by_hand(run):
    """For each lane, the spans of its work, its blocking and its set-ups."""
    book, rows = run.book, run.parts

    def between(first, second, among=rows):
        return [(row[first], row[second]) for row in among]

    def taking_time(all_spans):
        return [(start, end) for start, end in all_spans if end > start]

    mb_is_free = [0] + [row["F_b"] for row in rows]
    on_mb = [
        (max(free, row["E"]), row["Mb set up"]) for free, row in zip(mb_is_free, rows, strict=False)
    ]
    lanes = {
        "Ma": between("S_a", "F_a"),
        "Ma blocked": taking_time(between("F_a", "D_a")),
        "Ma set-up": taking_time(between("E", "S_a")),
        "Mb": between("S_b", "F_b"),
        "Mb set-up": taking_time(on_mb),
    }
    count = book.get("agv_count", 1)
    for vehicle in range(count):
        name = f"AGV {vehicle + 1}" if count > 1 else "AGV"
        lanes[name] = between("T_a", "T_b", rows[vehicle::count])
        lanes[f"{name} blocked"] = taking_time(between("T_b", "U", rows[vehicle::count]))
    if book.get("loading_time"):
        lanes["Load"] = between("entered", "L")
        lanes["Load blocked"] = taking_time(between("L", "E"))
    if time := book.get("unloading_time"):
        lanes["Unload"] = [(row["X"] - time, row["X"]) for row in rows]
    return lanes


def assert_has_the_lanes(ax, run):
    centres = rows_by_name(ax)
    for gid, expected in lanes_by_hand(run).items():
        assert spans(ax, gid) == expected, gid
        lane = gid.removesuffix(" blocked").removesuffix(" set-up")
        for *_, low, high in boxes(ax, gid):
            assert (low + high) / 2 == approx(centres[lane])
            assert 0.4 < high - low < 1.1
            assert ax.get_ylim()[0] < low < high < ax.get_ylim()[1]
    route = [name for name in ("Load", "Ma", "AGV", "AGV 1", "AGV 2", "Mb") if name in centres]
    assert sorted(route, key=centres.get, reverse=True) == route
    returns = [(row["U"], min(row["R"], run.makespan)) for row in run.parts]
    assert sorted(spans(ax, "empty returns")) == sorted(returns)


def colours(ax, gid):
    return [to_hex(colour) for colour in part(ax, gid).get_facecolor()]


def markers(ax):
    found = ax.findobj(PathCollection)
    return [tuple(place) for each in found for place in each.get_offsets().tolist()]


@BOOKS
def test_the_lanes(number):
    run = worked_book(number)
    (ax,) = run.result.gantt().axes
    assert_has_the_lanes(ax, run)
    end = ax.get_xlim()[1]
    assert (ax.get_xlim()[0], run.makespan <= end <= 1.25 * max(1, run.makespan)) == (0, True)
    assert f"makespan {run.makespan}" in all_text(ax)
    for machine in ("Ma", "Mb"):
        down = {
            time
            for start, stop in run.book.get(f"{machine.lower()}_downtime", ())
            for time in range(start, stop)
        }
        drawn = {time for span in spans(ax, f"{machine} down") for time in range(*map(int, span))}
        assert {time for time in down if time < end} <= drawn <= down
    colour_of = dict(zip((row["job"] for row in run.parts), colours(ax, "Mb"), strict=True))
    assert colours(ax, "Ma") == colours(ax, "Mb") == [colour_of[row["job"]] for row in run.parts]
    keys = legend_labels(ax)
    expected = lanes_by_hand(run)
    assert ("set-up" in keys) == bool(expected["Ma set-up"] + expected["Mb set-up"])
    assert ("late" in keys) == any(job.is_late for job in run.jobs)
    assert ("release" in keys) == any(job.release for job in run.jobs)
    assert ("due" in keys) == any(job.due is not None for job in run.jobs)
    assert "blocked" not in keys or any(expected[gid] for gid in expected if "blocked" in gid)


@BOOKS
def test_the_buffers(number):
    run = worked_book(number)
    (ax,) = run.result.gantt().axes
    stays = {"Ba": ("D_a", "T_a"), "Bb": ("U", "S_b")}

    def level(buffer, time):
        enters, leaves = stays[buffer]
        return sum(row[enters] <= time < row[leaves] for row in run.parts)

    peaks = {name: max(level(name, time) for time in range(run.makespan + 1)) for name in stays}
    names = [name.replace("\n", ", ") for name in rows_by_name(ax, minor=True)]
    for buffer, peak in peaks.items():
        places = run.book.get(buffer.lower())
        if places == 0:
            assert not parts(ax, buffer)
            continue
        times, heights = part(ax, buffer).get_data()
        shown = (heights - heights[-1]) / 0.52 * max(*peaks.values(), 1)
        for time in range(run.makespan):
            assert shown[times.searchsorted(time, "right") - 1] == approx(level(buffer, time))
        words = f"peak {peak}" if places is None else f"{peak} of {places}"
        assert f"{buffer}, {words}" in names


@BOOKS
def test_the_dates_and_the_late_jobs(number):
    run = worked_book(number)
    (ax,) = run.result.gantt().axes
    late = [job for job in run.jobs if job.is_late]
    assert [line[:2] for line in lines(ax, "late")] == [(job.due, job.finish) for job in late]
    for (_, end, height), (start, _, other) in pairwise(sorted(lines(ax, "late"))):
        assert height != other or end < start
    lanes = rows_by_name(ax).values()
    above = [time for time, height in markers(ax) if height > max(lanes)]
    below = [time for time, height in markers(ax) if height < min(lanes)]
    assert above == [job.release for job in run.jobs if job.release]
    end = ax.get_xlim()[1]
    assert below == [job.due for job in run.jobs if job.due is not None and job.due <= end]
    assert len(set(markers(ax))) == len(above + below)
    named = {name: height for name, _, height in annotations(ax) if name.startswith("J")}
    heights = [height for *_, height in lines(ax, "late")]
    assert named == dict(zip([job.name for job in late], heights, strict=True)) or len(late) > 5
    if any(job.due is not None for job in run.jobs):
        assert f"Due\n{len(late)} late" in rows_by_name(ax, minor=True)


@BOOKS
def test_the_critical_path_runs_under_its_bars_up_to_the_makespan(number):
    run = worked_book(number)
    (ax,) = run.result.gantt().axes
    times, heights = part(ax, "critical path").get_data()
    centres = rows_by_name(ax)
    legs = run.result.critical_path.legs
    assert list(times) == [time for leg in legs for time in (leg.start, leg.end)]
    assert times[-1] == run.makespan
    for leg, height in zip(legs, heights[::2], strict=True):
        lane = min((name for name in centres if centres[name] > height), key=centres.get)
        assert lane.lower().startswith(leg.resource.lower().removesuffix("ing"))


def large_book(jobs, most_pieces):
    rng = random.Random(jobs)

    def column(least, most):
        return [rng.randint(least, most) for _ in range(jobs)]

    work = 6 * jobs * (most_pieces + 1) // 2
    book = {"pa": column(1, 6), "pb": column(1, 7), "t_ab": 2, "t_ba": 1, "ba": 1, "bb": 1}
    book |= {"setup_a": column(0, 3), "due": column(1, work), "release": column(0, work // 9)}
    return book | {"quantity": column(1, most_pieces)}


def test_a_lot_of_many_parts_is_filled_by_its_share_of_work():
    run = worked(large_book(20, 30), "given")
    (ax,) = run.result.gantt().axes
    for lane, start, end in (("Ma", "S_a", "F_a"), ("AGV", "T_a", "T_b"), ("Mb", "S_b", "F_b")):
        whole = [(job.parts[0][start], job.parts[-1][end]) for job in run.jobs]
        assert spans(ax, f"{lane} lots") == spans(ax, lane) == whole
        pale = boxes(ax, f"{lane} lots")
        for job, (left, right, low, high), lot in zip(run.jobs, boxes(ax, lane), pale, strict=True):
            share = sum(row[end] - row[start] for row in job.parts) / (right - left)
            assert (low, (high - low) / (lot[3] - lot[2])) == approx((lot[2], share))
    assert len(ax.findobj(BarLabels)) == 2
    late = sorted((job for job in run.jobs if job.is_late), key=lambda job: job.due - job.finish)
    assert [line[:2] for line in lines(ax, "late")] == [(job.due, job.finish) for job in late]
    lanes = rows_by_name(ax).values()
    for is_its_side, dates in (
        (lambda height: height > max(lanes), [job.release for job in run.jobs if job.release]),
        (lambda height: height < min(lanes), [j.due for j in run.jobs if j.due <= run.makespan]),
    ):
        counts = {
            x: int(text) for text, x, y in annotations(ax) if text.isdigit() and is_its_side(y)
        }
        assert [x for x, y in markers(ax) if is_its_side(y)] == list(counts)
        by_hand = groupby(sorted(dates), lambda date, at=counts: max(x for x in at if x <= date))
        assert counts == {first: len(list(group)) for first, group in by_hand}


@pytest.mark.slow
def test_with_over_a_thousand_jobs_each_slice_shows_its_shares():
    run = worked(large_book(1001, 1), "given")
    (ax,) = run.result.gantt().axes
    expected = lanes_by_hand(run)
    expected["returns"] = [(row["U"], min(row["R"], run.makespan)) for row in run.parts]
    layers = ["Ma", "Ma set-up", "Ma blocked", "AGV", "returns", "AGV blocked", "Mb"]
    for name, stairs in zip(layers, ax.findobj(StepPatch), strict=True):
        tops, edges, floors = stairs.get_data()
        starts, ends = np.array(expected[name]).T[:, :, None]
        within = np.clip(np.minimum(ends, edges[1:]) - np.maximum(starts, edges[:-1]), 0, None)
        assert (edges[0], edges[-1]) == (0, run.makespan)
        assert (tops - floors) / (1.1 * 0.655) == approx(within.sum(axis=0) / np.diff(edges))
    times, heights = part(ax, "Bb").get_data()
    for start, end, height in zip(times[:-1], times[1:], heights, strict=False):
        was_used = any(start <= max(start, r["U"]) < min(end, r["S_b"]) for r in run.parts)
        assert height - heights.min() == approx(0.52 * was_used)
    assert 500 < len(times) <= 1001


def test_each_repair_is_where_the_trace_has_it():
    for result in random_replications(10, seed=3):
        (ax,) = result.gantt().axes
        for machine in ("Ma", "Mb"):
            events = [event for event in result.trace if event.resource == machine]
            times = [event.time for event in events if event.event in ("fail", "repaired")]
            assert np.ravel(spans(ax, f"{machine} repair")).tolist() == times


def test_each_of_the_compared_charts_has_its_own_sequence():
    book = {"pa": [5, 1, 4], "pb": [1, 6, 3], "t_ab": 2, "t_ba": 3, "ba": 0, "setup_b": [1, 0, 2]}
    cell = cellsim.Scenario(**book, time_unit="min")
    figure = cellsim.compare(cell, ["given", "spt", "auto"]).gantt()
    best = min(reference.order_book(order, **book)[-1]["X"] for order in permutations(range(3)))
    for ax in figure.axes:
        optimizer, words = ax.get_title("left").split(": ")
        run = worked(book, optimizer)
        assert_has_the_lanes(ax, run)
        quality = "optimal" if run.makespan == best else f"+{run.makespan / best - 1:.1%}"
        assert words == f"{run.makespan} min ({quality})"
        assert ax.get_xlim() == figure.axes[0].get_xlim()
        assert run.makespan <= ax.get_xlim()[1]
        assert [line.get_xdata()[0] for line in ax.lines if line.get_linestyle() == "--"] == [best]
    assert f"The dashed line is the optimum, {best} min." in all_text(figure)


def assert_has_the_orders(ax, jobs, has_dates):
    assert rows_by_name(ax) == {job.name: row for row, job in enumerate(jobs)}
    assert ax.get_ylim()[1] < 0 < len(jobs) - 1 < ax.get_ylim()[0]
    begin, end = ax.get_xlim()
    for machine, start, finish, half in (("Ma", "S_a", "F_a", -0.2), ("Mb", "S_b", "F_b", 0.2)):
        whole = [(job.last_lot[0][start], job.last_lot[-1][finish]) for job in jobs]
        assert spans(ax, machine) == whole
        assert begin <= np.min(whole) <= np.max(whole) <= end
        middles = [(low + high) / 2 for *_, low, high in boxes(ax, machine)]
        assert middles == approx(np.arange(len(jobs)) + half)
    rows = list(enumerate(jobs))
    assert lines(ax, "wait") == [(job.release, job.last_lot[0]["S_b"], row) for row, job in rows]
    late = [(max(begin, job.due), job.finish, row) for row, job in rows if job.is_late]
    assert lines(ax, "late") == late
    dated = [(row, job) for row, job in rows if job.due is not None]
    if not dated:
        return
    shown = [(row, job) for row, job in dated if begin <= job.due <= end]
    assert part(ax, "due").get_offsets().tolist() == [[job.due, row] for row, job in shown]
    is_red = [colour == to_hex(palette.OVERDUE) for colour in colours(ax, "due")]
    assert is_red[: len(shown)] == [job.is_late for _, job in shown]
    words = [(row, text) for text, _, row in annotations(ax) if row >= 0]
    assert words == [(row, text) for row, job in dated for text in due_words(job, has_dates)]


def due_words(job, has_dates):
    if not has_dates:
        return [str(job.due), str(job.finish - job.due)][: 1 + job.is_late]
    due = ends_at(job.due)
    days, hours = divmod((ends_at(job.finish) - due) // timedelta(hours=1), 24)
    late_by = " ".join(f"{count} {unit}" for count, unit in ((days, "d"), (hours, "h")) if count)
    return [f"{due:%a} {due.day} {due:%b %H:%M}", late_by][: 1 + job.is_late]


@BOOKS
def test_the_chart_of_the_orders(number):
    has_dates = number % 2
    run = worked_book(number, **(SHIFTS if has_dates else {}))
    figure = run.result.order_gantt()
    assert_has_the_orders(figure.axes[0], run.jobs, has_dates)
    assert f"{len(run.jobs)} orders, finished at" in all_text(figure)
    if any(job.due is not None for job in run.jobs):
        assert f"; {sum(job.is_late for job in run.jobs)} late" in all_text(figure)


def test_a_doubt_is_added_to_the_heading_of_the_orders(write):
    table = write("jobs.csv", "Job,pa,pb,Due,Status\nA,1,2,1,Parked\nB,3,4,9,Open\n")
    said = "2 orders, finished at 8; 1 late; the job table is in doubt"
    assert said in all_text(cellsim.run(table, "given").order_gantt())


def test_each_page_of_the_orders_has_its_own_rows():
    run = worked(large_book(90, 2), "given")
    pages = list(_pages(run.result))
    assert len(pages) == 3
    for number, figure in enumerate(pages):
        assert_has_the_orders(figure.axes[0], run.jobs[40 * number :][:40], has_dates=False)
        assert f"page {number + 1} of 3" in all_text(figure)


@pytest.mark.parametrize("hours", [3, 7, 20, 60, 200])
def test_the_calendars_axis_puts_each_time_and_day_where_it_is_worked(hours):
    (ax,) = cellsim.run(cellsim.Scenario([hours], [0], **SHIFTS)).gantt().axes
    times = [(each.get_position()[0], each.get_text()) for each in ax.get_xticklabels()]
    assert len(times) >= (4 if hours < 200 else 0)
    for time, text in times:
        assert text == f"{begins_at(time) + timedelta(seconds=round(3600 * (time % 1))):%H:%M}"
    days = [(each.get_position()[0], each.get_text()) for each in ax.get_xticklabels(minor=True)]
    assert len(days) >= min(-(-hours // 8), 8)
    for time, text in days:
        day, first_hour = begins_at(time), time // 8 * 8
        assert text == f"{day:%a} {day.day} {day:%b}"
        assert time == (first_hour + min(first_hour + 8, hours)) / 2
    edges = [line.get_xdata()[0] for line in ax.lines if line.get_gid() == "given dates"]
    assert edges == list(range(8, hours, 8))
    assert f"finished {ends_at(hours):%a} {ends_at(hours).day}" in all_text(ax)


@pytest.mark.parametrize("number", range(12))
def test_the_work_in_process_and_the_use_over_time(number):
    run = worked_book(number)
    above, below, bars = run.result.utilisation().axes
    lanes = lanes_by_hand(run)
    bounds, wip = above.lines[0].get_data()
    assert (bounds[0], bounds[-1]) == above.get_xlim() == (0, run.makespan)
    assert (wip[-1], above.get_ylim()) == (wip[-2], approx((0, 1.15 * wip.max())))

    def mean(all_spans, window):
        within = (min(end, window[1]) - max(start, window[0]) for start, end in all_spans)
        return sum(max(0, each) for each in within) / (window[1] - window[0])

    stays = [(row["entered"], row["X"]) for row in run.parts for _ in range(row["pieces"])]
    assert wip[:-1] == approx([mean(stays, window) for window in pairwise(bounds)])
    use = {line.get_label(): line.get_ydata()[:-1] for line in below.lines}
    rows = rows_by_name(bars)
    for machine in ("Ma", "Mb"):
        down = run.book.get(f"{machine.lower()}_downtime", ())

        def hours_of(all_spans, down=down):
            hours = (hour for span in all_spans for hour in range(*span))
            return [(at, at + 1) for at in hours if not any(a <= at < b for a, b in down)]

        in_use = hours_of(lanes[machine] + lanes[f"{machine} set-up"])
        assert use[machine] == approx([mean(in_use, window) for window in pairwise(bounds)])
        shares = {each.get_label(): each[rows[machine]] for each in bars.containers}
        for state, lane in (("busy", machine), ("blocked", f"{machine} blocked")):
            expected = mean(hours_of(lanes.get(lane, [])), (0, run.makespan))
            assert shares[state].get_width() == approx(expected)
        widths = [bar.get_width() for bar in shares.values()]
        assert [*(bar.get_x() for bar in shares.values()), 1] == approx(np.cumsum([0, *widths]))
