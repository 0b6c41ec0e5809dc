"""The paper's formulas written out literally, in plain Python. They share nothing with cellsim."""

from itertools import permutations


def recurrences(pa, pb, t_ab, t_ba):
    """Equations 1 to 12: a dict of the six instants for each job."""
    rows = []
    for on_a, on_b in zip(pa, pb, strict=True):
        last = rows[-1] if rows else None
        s_a = last["F_a"] if last else 0
        f_a = s_a + on_a
        t_a = max(f_a, last["T_b"] + t_ba) if last else f_a
        t_b = t_a + t_ab
        s_b = max(t_b, last["F_b"]) if last else t_b
        rows.append({"S_a": s_a, "F_a": f_a, "T_a": t_a, "T_b": t_b, "S_b": s_b, "F_b": s_b + on_b})
    return rows


def closed_forms(pa, pb, t_ab, t_ba):
    """Equations 14 to 19."""
    t_rnd, rows = t_ab + t_ba, []
    for k in range(1, len(pa) + 1):
        t_a = max(sum(pa[:i]) + (k - i) * t_rnd for i in range(1, k + 1))
        pairs = [(g, i) for i in range(1, k + 1) for g in range(1, i + 1)]
        s_b, f_b = (
            max(sum(pa[:g]) + (i - g) * t_rnd + sum(pb[i - 1 : last]) for g, i in pairs) + t_ab
            for last in (k - 1, k)
        )
        on_a = {"S_a": sum(pa[: k - 1]), "F_a": sum(pa[:k])}
        rows.append({**on_a, "T_a": t_a, "T_b": t_a + t_ab, "S_b": s_b, "F_b": f_b})
    return rows


def path_length(pa, pb, t_ab, t_ba, i, k):
    """One term of equation 20; i and k count from 1."""
    return sum(pa[:i]) + (k - i) * (t_ab + t_ba) + sum(pb[k - 1 :]) + t_ab


def makespan(pa, pb, t_ab, t_ba, order=None):
    """The makespan by the recurrences."""
    f_a, back, f_b = 0, 0, 0
    for job in range(len(pa)) if order is None else order:
        f_a += pa[job]
        t_b = max(f_a, back) + t_ab
        back, f_b = t_b + t_ba, max(t_b, f_b) + pb[job]
    return f_b


def optimum(pa, pb, t_ab, t_ba):
    """The least makespan over every sequence."""
    return min(makespan(pa, pb, t_ab, t_ba, order) for order in permutations(range(len(pa))))


def mean_work_in_process(trace):
    """The area under the count of jobs in the cell, from the events alone, over the makespan."""
    steps = {("Ma", "start"): 1, ("unloading", "deliver"): -1}
    area = inside = last = 0
    for time, resource, _, event in trace:
        if (resource, event) in steps:
            area += inside * (time - last)
            inside += steps[resource, event]
            last = time
    return area / last if last else 0


def after(start, work, windows):
    """Whole units of work, one at a time, skipping those in a window."""
    while work:
        work -= not any(begin <= start < end for begin, end in windows)
        start += 1
    return start


def extended(
    cell, order=None, ba=None, bb=None, agv_count=1, dispatch="eager", pallets=None, **downtime
):
    """The extended cell's rules, word for word: a dict of the nine instants for each job.

    Each travel time may also be a list, with one for each job.
    """
    pa, pb, t_ab, t_ba = cell
    on_ma, on_agv, on_mb = (downtime.get(f"{name}_downtime", ()) for name in ("ma", "agv", "mb"))
    t_ab, t_ba = (trip if isinstance(trip, list) else [trip] * len(pa) for trip in (t_ab, t_ba))
    rows = []

    def back(instant, places):
        return rows[-places][instant] if places is not None and places <= len(rows) else 0

    for job in range(len(pa)) if order is None else order:
        place = 0 if dispatch == "eager" else back("F_b", 1) if bb == 0 else back("S_b", bb)
        s_a = max(back("D_a", 1), back("F_b", pallets))
        f_a = after(s_a, pa[job], on_ma)
        t_a = max(f_a, back("T_a", 1), back("R", agv_count), place)
        d_a = t_a if ba == 0 else max(f_a, back("T_a", ba))
        t_b = max(after(t_a, t_ab[job], on_agv), back("T_b", 1))
        s_b = max(t_b, back("F_b", 1))
        u = s_b if bb == 0 else max(t_b, back("S_b", bb))
        r = max(after(u, t_ba[job], on_agv), back("R", 1))
        on_a = {"S_a": s_a, "F_a": f_a, "D_a": d_a, "T_a": t_a}
        rows.append(
            {**on_a, "T_b": t_b, "U": u, "R": r, "S_b": s_b, "F_b": after(s_b, pb[job], on_mb)}
        )
    return rows


def order_book(order, pa, pb, t_ab, t_ba, ba=None, bb=None, agv_count=1, pallets=None, **more):  # noqa: C901
    """The rules of an order book, word for word: a dict for each part. Times are whole."""
    on_ma, on_agv, on_mb = (more.get(f"{name}_downtime", ()) for name in ("ma", "agv", "mb"))
    rows = []

    def back(instant, places):
        travelled = [row for row in rows if not row["only"]]
        return travelled[-places][instant] if places is not None and places <= len(travelled) else 0

    def free(instant):
        return [0, *(row[instant] for row in rows if instant in row)][-1]

    def column(name, job, default):
        value = more[name][job] if name in more else None
        return default if value is None else value

    def name(job):
        return column("names", job, f"J{job + 1}")

    def setup(side, job):
        passed = [row for row in rows if f"S_{side}" in row and (side == "b" or not row["waits"])]
        before = more.get(f"m{side}_set_up_for")
        if passed:
            before = column("family", passed[-1]["job"], name(passed[-1]["job"]))
        family = column("family", job, name(job))
        entries = (more.get(f"m{side}_changeover") or {}).get(before, {})
        return 0 if before == family else entries.get(family, column(f"setup_{side}", job, 0))

    def done_a(job):
        return column("done_a", job, column("done", job, 0))

    def waiting(job):
        return 0 if column("only", job, None) else done_a(job) - column("done", job, 0)

    def left(job):
        gone = column("done", job, 0) if column("only", job, None) == "mb" else done_a(job)
        return column("quantity", job, 1) - gone

    def parts(job, pieces, waits):
        tray = column("tray", job, more.get("loading_tray", 1))
        for before in range(0, pieces, tray):
            at = {"job": job, "part": 1 + sum(row["job"] == job for row in rows)}
            at |= {"pieces": min(tray, pieces - before), "waits": waits}
            at |= {"only": column("only", job, None), "setup_a": 0, "setup_b": 0}
            yield at, 0 if done_a(job) else column("release", job, 0)
            rows.append(at)

    def by_hand(job):
        for at, release in parts(job, left(job), False):
            if at["only"] == "ma":
                at |= {"setup_a": setup("a", job), "entered": max(free("D_a"), release)}
                at["S_a"] = after(at["entered"], at["setup_a"], on_ma)
                at["X"] = at["D_a"] = at["F_a"] = after(at["S_a"], at["pieces"] * pa[job], on_ma)
            else:
                at |= {"setup_b": setup("b", job), "entered": max(free("F_b"), release)}
                at["S_b"] = after(at["entered"], at["setup_b"], on_mb)
                at["X"] = at["F_b"] = after(at["S_b"], at["pieces"] * pb[job], on_mb)

    def queue_at_mb():
        jobs = [job for job in range(len(pa)) if waiting(job)]
        index_of = {name(job): job for job in range(len(pa))}
        named = [index_of[each] for each in more.get("mb_queue", ())]
        may_go_ahead = True
        for job in (index_of[each] for each in more.get("first", ())):
            if may_go_ahead or waiting(job):
                named.append(job)
            if left(job) and not column("only", job, None):
                may_go_ahead = False
        named = [job for job in named if waiting(job) or column("only", job, None) == "mb"]
        return list(dict.fromkeys(named + jobs)) if jobs else []

    loading, unloading = more.get("loading_time", 0), more.get("unloading_time", 0)
    queue = queue_at_mb()
    for job in queue:
        if not waiting(job):
            by_hand(job)
        for at, _ in parts(job, waiting(job), True):
            at["setup_b"] = setup("b", job)
            at |= dict.fromkeys(
                ("entered", "L", "E", "S_a", "F_a", "D_a", "T_a", "T_b", "U", "R"), 0
            )
            at["S_b"] = at["Mb set up"] = after(free("F_b"), at["setup_b"], on_mb)
            at["F_b"] = after(at["S_b"], at["pieces"] * pb[job], on_mb)
            at["X"] = max(at["F_b"], back("X", 1)) + unloading
    for job in order:
        if column("only", job, None):
            if job not in queue:
                by_hand(job)
            continue
        for at, release in parts(job, left(job), False):
            at |= {"setup_a": setup("a", job), "setup_b": setup("b", job)}
            allowed = max(release, back("X", pallets))
            at["E"] = max(free("D_a"), allowed)
            if loading:
                at["L"] = max(back("E", 1), allowed) + loading
                at["E"] = max(at["L"], free("D_a"))
            at["entered"] = at["L"] - loading if loading else at["E"]
            at["S_a"] = after(at["E"], at["setup_a"], on_ma)
            at["F_a"] = after(at["S_a"], at["pieces"] * pa[job], on_ma)
            place = free("F_b") if bb == 0 else back("S_b", bb)
            reserved = place if more.get("dispatch") == "reserved" else 0
            at["T_a"] = max(at["F_a"], back("T_a", 1), back("R", agv_count), reserved)
            at["D_a"] = at["T_a"] if ba == 0 else max(at["F_a"], back("T_a", ba))
            at["T_b"] = after(at["T_a"], t_ab, on_agv)
            at["Mb set up"] = after(max(free("F_b"), at["E"]), at["setup_b"], on_mb)
            at["S_b"] = max(at["T_b"], at["Mb set up"])
            at["U"] = at["S_b"] if bb == 0 else max(at["T_b"], back("S_b", bb))
            at["R"] = after(at["U"], t_ba, on_agv)
            at["F_b"] = after(at["S_b"], at["pieces"] * pb[job], on_mb)
            at["X"] = max(at["F_b"], back("X", 1)) + unloading
    return rows


def finishes(order, **book):
    """When each job is finished, by its index."""
    return {row["job"]: row["X"] for row in order_book(order, **book)}


def objective(name, finishes, release=None, due=None, weight=None, **more):
    """An objective, word for word, from each job's finish by its index."""

    def has_begun(job):
        return any(more[key][job] for key in ("done", "done_a") if more.get(key))

    jobs = [
        (
            finish,
            release[job] if release and not has_begun(job) else 0,
            due[job] if due else None,
            weight[job] if weight else 1,
        )
        for job, finish in finishes.items()
    ]
    dated = [(finish - due, weight) for finish, _, due, weight in jobs if due is not None]
    if name == "makespan":
        return max(finishes.values())
    if name == "lead-time":
        return sum(weight * (finish - release) for finish, release, _, weight in jobs)
    if name == "max-lateness":
        return max(lateness for lateness, _ in dated)
    if name == "tardiness":
        return sum(weight * max(0, lateness) for lateness, weight in dated)
    return sum(weight for lateness, weight in dated if lateness > 0)
