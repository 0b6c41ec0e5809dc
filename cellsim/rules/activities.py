"""What happens between which two instants of a part. Figures and pictures all go by these spans.

``t_ab done`` and ``t_ba done`` are when a trip would have ended with no vehicle ahead.
``setup_b done`` is when Mb is set up for the part.
"""

Span = tuple[str, str]

# Where the part is, after the loading station and before the unloading station.
STAYS = {
    "Ma": ("E", "D_a"),
    "Ba": ("D_a", "T_a"),
    "AGV": ("T_a", "U"),
    "Bb": ("U", "S_b"),
    "Mb": ("S_b", "F_b"),
}
IN_THE_CELL = ("E", "F_b")

# What each resource does with the part.
WORKING = {"Ma": ("S_a", "F_a"), "AGV": ("T_a", "t_ab done"), "Mb": ("S_b", "F_b")}
SETTING_UP = {"Ma": ("E", "S_a"), "Mb": ("E_b", "setup_b done")}
BLOCKED = {"Ma": ("F_a", "D_a"), "AGV": ("t_ab done", "U"), "Mb": ("F_b", "F_b")}

# A vehicle's way back: its own driving, then its wait behind the vehicle ahead; and both together.
DRIVING_EMPTY = ("U", "t_ba done")
FOLLOWING_EMPTY = ("t_ba done", "R")
RETURNING = ("U", "R")

# From when a part takes a resource until it lets go of it. Mb may set up before that.
OCCUPIED = {"Ma": STAYS["Ma"], "AGV": (STAYS["AGV"][0], RETURNING[1]), "Mb": STAYS["Mb"]}

# In a cell without set-ups, other instants take the place of those that it lacks.
STAND_INS = {"E": "S_a", "E_b": "S_b", "setup_b done": "S_b"}
