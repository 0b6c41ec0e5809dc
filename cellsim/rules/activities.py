"""What happens between which two instants of a job. Figures and pictures all go by these spans.

``t_ab done`` and ``t_ba done`` are when a trip would have ended with no vehicle ahead.
"""

Span = tuple[str, str]

# Where the job is, after the loading station and before the unloading station.
STAYS = {
    "Ma": ("S_a", "D_a"),
    "Ba": ("D_a", "T_a"),
    "AGV": ("T_a", "U"),
    "Bb": ("U", "S_b"),
    "Mb": ("S_b", "F_b"),
}
IN_THE_CELL = ("S_a", "F_b")

# What each resource does with the job.
WORKING = {"Ma": ("S_a", "F_a"), "AGV": ("T_a", "t_ab done"), "Mb": ("S_b", "F_b")}
BLOCKED = {"Ma": ("F_a", "D_a"), "AGV": ("t_ab done", "U"), "Mb": ("F_b", "F_b")}

# A vehicle's way back: its own driving, then its wait behind the vehicle ahead; and both together.
DRIVING_EMPTY = ("U", "t_ba done")
FOLLOWING_EMPTY = ("t_ba done", "R")
RETURNING = ("U", "R")
