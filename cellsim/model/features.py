"""What a scenario can use beyond the paper's cell, and the groups that proofs are stated for.

Each bound, solvable case and optimizer lists the features that it is valid for, and is off in a
scenario with any other. So to add a feature to a group is to claim all that rests on that group.
"""

Features = frozenset[str]

BUFFERS = "finite buffers"
FLEET = "several vehicles"
RESERVED = "reserved dispatch"
DOWNTIME = "downtime"
PALLETS = "pallets"
VARIATION = "variation"
FAILURES = "failures"
LOTS = "quantities"
TRAYS = "trays"
STATIONS = "timed stations"
SETUPS = "set-ups"
RELEASES = "release dates"
WAITING = "parts that wait in Bb at the start"
FIRST = "jobs that go first"
ONE_MACHINE_JOBS = "jobs for one machine"
# What is left to sequence after those two finds the cell busy.
BUSY_START = "a cell that is busy at the start"

# A search that is to keep promises may not finish some jobs after their deadlines.
DEADLINES = "promises to keep"

RANDOMNESS = frozenset({VARIATION, FAILURES})

# The paper's results survive these. Proofs are about nominal times, and reserving a place changes
# nothing until a buffer is finite.
PAPER = RANDOMNESS | {RESERVED}

# These can only make a job wait longer, so a lower bound of the cell without them still holds.
DELAYS = frozenset({BUFFERS, RESERVED, DOWNTIME, PALLETS, STATIONS})

# The extended cell, as docs/proofs.md covers it.
EXTENDED = PAPER | DELAYS | {FLEET}

# What the jobs of an order book add. Due dates, weights and a calendar change no instant.
ORDER_BOOK = frozenset({LOTS, TRAYS, SETUPS, RELEASES, BUSY_START, DEADLINES})
