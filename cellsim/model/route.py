"""What the cell consists of. This is the one statement of it.

The trace's events, the timetable's columns, the key figures, the pictures and the page follow from
these stages. When each instant happens is for the table of rules to say, and for the SimPy model.

``t_ab done`` and ``t_ba done`` are when a trip would have ended with no vehicle ahead, and
``setup_b done`` is when Mb is set up for the part.
"""

from cellsim.model.stage import Activity, Kind, Mark, Route, Stage

LOADING = Stage(
    "loading",
    Kind.STATION,
    label="Load",
    queue=("release", "S_l"),
    stay=("S_l", "E"),
    activities=(Activity("busy", ("S_l", "L"), "loading_time"), Activity("blocked", ("L", "E"))),
    marks=(Mark("ready"), Mark("start", "S_l"), Mark("finish", "L")),
)
MA = Stage(
    "Ma",
    Kind.MACHINE,
    label="Ma",
    stay=("E", "D_a"),
    activities=(
        Activity("setup", ("E", "S_a"), "setup_a"),
        Activity("busy", ("S_a", "F_a"), "pa"),
        Activity("blocked", ("F_a", "D_a")),
    ),
    marks=(Mark("setup"), Mark("setup_done"), Mark("start", "S_a"), Mark("finish", "F_a")),
    can_fail=True,
)
BA = Stage("Ba", Kind.BUFFER, "Ba", units=0, queue=("D_a", "T_a"), marks=(Mark("enter", "D_a"),))
AGV = Stage(
    "AGV",
    Kind.VEHICLE,
    label="AGV",
    stay=("T_a", "U"),
    activities=(
        Activity("loaded", ("T_a", "t_ab done"), "t_ab"),
        Activity("blocked", ("t_ab done", "U")),
        Activity("empty", ("U", "t_ba done"), "t_ba"),
        Activity("blocked", ("t_ba done", "R")),
    ),
    marks=(Mark("depart", "T_a"), Mark("arrive", "T_b"), Mark("return", "R", follows="U")),
    can_fail=True,
)
BB = Stage("Bb", Kind.BUFFER, "Bb", units=0, queue=("U", "S_b"), marks=(Mark("enter", "U"),))
MB = Stage(
    "Mb",
    Kind.MACHINE,
    label="Mb",
    stay=("S_b", "F_b"),
    activities=(
        Activity("setup", ("E_b", "setup_b done"), "setup_b"),
        Activity("busy", ("S_b", "F_b"), "pb"),
    ),
    marks=(
        # Mb may set up for a part that is still on the AGV.
        Mark("setup", follows="T_b"),
        Mark("setup_done", follows="T_b"),
        Mark("start", "S_b"),
        Mark("finish", "F_b"),
    ),
    can_fail=True,
)
UNLOADING = Stage(
    "unloading",
    Kind.STATION,
    label="Unload",
    queue=("F_b", "S_u"),
    stay=("S_u", "X"),
    activities=(Activity("busy", ("S_u", "X"), "unloading_time"),),
    marks=(Mark("start", "S_u"), Mark("finish", "X"), Mark("deliver")),
)

ROUTE = Route((LOADING, MA, BA, AGV, BB, MB, UNLOADING))

# In a cell without set-ups or timed stations, other instants take the place of those that it lacks.
STAND_INS = {
    **{"E": "S_a", "E_b": "S_b", "setup_b done": "S_b"},
    **{"S_l": "E", "L": "E", "S_u": "F_b", "X": "F_b"},
}

MACHINES = ROUTE.of_kind(Kind.MACHINE)
BUFFERS = ROUTE.of_kind(Kind.BUFFER)
# The resources that every cell has. Their times may vary, and they may fail or be down.
RESOURCES = tuple(stage.name for stage in ROUTE if stage.can_fail)

_WORK = [(stage, each) for stage in ROUTE for each in stage.activities if each.work]
# A job's four operations, named after their times.
RESOURCE_OF = {
    each.work: stage.name for stage, each in _WORK if stage.can_fail and each.state != "setup"
}
# Set-ups are work too, but neither vary nor fail.
MACHINE_OF_SETUP = {each.work: stage.name for stage, each in _WORK if each.state == "setup"}
# Nor do the stations. One counts as a resource only if it takes time.
STATION_OF_WORK = {each.work: stage.name for stage, each in _WORK if stage.kind is Kind.STATION}
RESOURCE_OF_WORK = RESOURCE_OF | MACHINE_OF_SETUP | STATION_OF_WORK
