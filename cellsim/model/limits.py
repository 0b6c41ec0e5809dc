"""The sizes that cellsim accepts."""

from numbers import Integral

from cellsim.messages.errors import InputError, shorten

MAX_JOBS = 1_000_000
MAX_PARTS = MAX_JOBS
MAX_CHANGEOVER_FAMILIES = 1_000
MAX_HOLIDAYS = 10_000
MAX_VEHICLES = 100
MAX_CAPACITY = 10**9
MAX_DOWNTIME_WINDOWS = 10_000
# Dated downtime and a machine's own shifts are laid out for so long after the start.
MAX_YEARS = 10
MAX_NAME_LENGTH = 200
MAX_FILE_BYTES = 128 * 2**20
MAX_UNPACKED_BYTES = 256 * 2**20
# A million jobs may have a row for each machine, and a few columns to spare.
MAX_TABLE_LINES = 2_100_000
MAX_TABLE_CELLS = 12_000_000
# Up to here a float carries all six decimals of a time.
MAX_TIME = 10**9
# Keeps every instant, and sums of a few of them, inside 64-bit ticks.
MAX_TOTAL_TIME = 10**12
# Leaves a replication room to take a thousand times its mean.
MAX_RANDOM_TIME = 10**9
MAX_FAILURES = 2_000_000
MAX_FAILURES_AT_ONCE = 1_000
MAX_CHECKED_JOBS = 100_000
MAX_WORKSHEET_JOBS = 1_000
MAX_LOG_ROWS = 1_000_000
MAX_RESOURCES = 100
MAX_LANES = 1_000
MAX_STUDENTS = 2_000
MAX_STUDENT_ID_LENGTH = 100
MAX_HAND_INS = 20_000
MAX_HAND_IN_BYTES = 20 * 2**20
MAX_GRADEBOOK_BYTES = 20 * 2**20
MAX_POINTS = 1_000_000
MAX_REPLICATIONS = 10_000_000
MAX_SWEEP_CELLS = 2_500
MAX_SWEEP_JOBS = 20_000_000  # in all cells together
MAX_PLACES_IN_A_FLOW = 10_000  # and pallets
MAX_TIME_A_JOB_IN_A_FLOW = 10**6
MAX_WORKERS = 60  # Windows cannot wait on more processes


def check_job_count(count: int) -> None:
    """Refuse an empty or oversized list of jobs."""
    if count == 0:
        raise InputError("there are no jobs. Give at least one, with its times pa and pb.")
    if count > MAX_JOBS:
        raise InputError(f"there are more than {MAX_JOBS:,} jobs, the most that cellsim accepts.")


def check_seed(seed: int | None) -> None:
    """Refuse a seed that the random generators cannot take."""
    if seed is not None and (not isinstance(seed, Integral) or seed < 0):
        raise InputError(f"the seed must be a whole number of 0 or more, not {seed}.")


def check_count(count: object, label: str, most: int) -> None:
    """Refuse anything but a whole number from 1 to ``most``."""
    if isinstance(count, bool) or not isinstance(count, Integral) or not 1 <= int(count) <= most:
        raise InputError(
            f"{label} must be a whole number from 1 to {most:,}, not {shorten(repr(count))}."
        )
