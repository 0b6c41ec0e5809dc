"""What a title or a label probably means, going by the kinds of its words."""

import re
from functools import cache, lru_cache
from itertools import pairwise

from cellsim.io.tables.titles import (
    Word,
    consists_of,
    has,
    has_word,
    plain,
    spellings_of,
    terms_of,
)
from cellsim.io.tables.values.units import title_measures_no_time, unit_in

SETUP = "setup"  # for either machine
LOT_SIZE = "lot_size"  # the quantity, unless there is another

_OF_AN_ORDER = ("job", "lot", "qualifier", "filler")
_OF_A_COUNT = (*_OF_AN_ORDER, "quantity", "pieces", "part", "step", "total", "number")
_OF_A_TRAY = ("quantity", "pieces", "part", "per", "capacity", "filler")
_OF_A_DATE = (*_OF_AN_ORDER, "date", "time", "wanted")

# A role, the kinds of word that its title needs, and the others that it may have. The first that
# fits counts. Of two columns for one role, the one that fits sooner is taken.
ROLES = (
    ("family", ["family"], ["part", "job", "setup", "number", "qualifier", "filler"]),
    ("family", ["setup", "group"], ["number", "filler"]),
    ("tray", ["tray", "quantity"], _OF_A_TRAY),
    ("tray", ["tray", "pieces"], _OF_A_TRAY),
    ("tray", ["tray", "capacity"], _OF_A_TRAY),
    ("base_quantity", ["base", "quantity"], _OF_A_COUNT),
    ("remaining", ["remaining"], _OF_A_COUNT),
    ("done", ["done"], _OF_A_COUNT),
    ("quantity", ["quantity"], _OF_A_COUNT),
    ("quantity", ["pieces"], [*_OF_AN_ORDER, "total", "number"]),
    (LOT_SIZE, [LOT_SIZE], _OF_AN_ORDER),
    ("status", ["status"], [*_OF_AN_ORDER, "step"]),
    ("release", ["release"], _OF_A_DATE),
    ("due", ["due"], _OF_A_DATE),
    ("due", ["wanted", "date"], _OF_A_DATE),
    ("weight", ["weight"], ["job", "qualifier"]),
    ("share", ["share"], ["part", "quantity"]),
)
_NAMES_OF_A_TRAY = ("tray", "transfer batch", "transfer lot")
_ROLES_WITH_A_TIME = ("release", "due")
# These also name things that machines do: rest, balance, mix.
_AMBIGUOUS = ("remaining", "done", "share")

UNIT_AT_THE_END = re.compile(r"(?i)[ _](?:in[ _])?(?:s|sec|min|mins|minutes|h|hrs|hours|days)$")
_LABEL = re.compile(r"\d+|[a-z]|ii")


@lru_cache(1024)
def ranked_role(title: str) -> tuple[int, str]:
    """The role that a title names, such as ``"due"``, after the number of the rule that says so."""
    is_per_tray = consists_of(title.replace("/", " per "), ["part", "per", "tray"])
    if is_per_tray or plain(title) in _NAMES_OF_A_TRAY:
        return 0, "tray"
    if plain(title) in ("done a", "done ma"):
        return 0, "done_a"
    if plain(title) == "only":
        return 0, "only"
    has_a_unit = bool(unit_in(title))
    bare = UNIT_AT_THE_END.sub("", title) if has_a_unit else title
    for rank, (role, needed, allowed) in enumerate(ROLES):
        if not consists_of(bare, needed, allowed) or _is_excepted(role, title):
            continue
        if role in _ROLES_WITH_A_TIME or not has_a_unit:
            return rank, role
    is_about_money = has(title, "money") or title_measures_no_time(title)
    return len(ROLES), SETUP if has(title, SETUP) and not is_about_money else ""


def _is_excepted(role: str, title: str) -> bool:
    if role == "weight":
        return title_measures_no_time(title) or "(" in title  # a mass
    if role == "quantity":
        return plain(title) in ("unit", "piece", "step count", "operation count")
    if role == "tray":
        return plain(title).split()[-1] == "count"  # of the trays
    return role == "due" and plain(title) == "delai"  # as often a lead time


def role_named(title: str) -> str:
    """The role that a title names; nothing if it names none."""
    return ranked_role(title)[1]


def may_be_a_machine_after_all(title: str) -> bool:
    """Whether one word speaks against a machine, but could also be its name: Rest, End, Actual."""
    if has(title, "actual") or consists_of(title, ["instant"], ["time", "qualifier", "filler"]):
        return True
    if len(terms_of(title)) != 1 or has_word(title, "unnumbered"):
        return False
    return role_named(title) in _AMBIGUOUS or plain(title) == "ordered"


def heads_jobs(title: str) -> bool:
    """Whether a title stands over job names: Job, Works order, part no."""
    bare = re.sub(r"(?i)[ _][ij]$", "", title)
    allowed = ("job", "part", "number", "qualifier", "filler")
    is_named_so = any(consists_of(bare, [kind], allowed) for kind in ("job", "part"))
    return is_named_so or plain(title) == "j"


def heads_machines(title: str) -> bool:
    """Whether a title stands over machine names: Machine, stage_id, Operation type."""
    bare = re.sub(r"(?i)[ _](?:[ijk]|name)$", "", title)
    return consists_of(bare, ["machine"], ["number", "group"]) or plain(title) == "m"


def heads_steps(title: str) -> bool:
    """Whether a title stands over the numbers of a routing's operations: Op, Step no, Vorgang."""
    return consists_of(re.sub(r"(?i)[ _]order$", "", title), ["step"], ["number"])


def heads_an_index(title: str) -> bool:
    """Whether a title stands over row numbers: No., #, or what pandas leaves behind."""
    terms = terms_of(re.sub(r"(?i)^(unnamed:|level)[ _]\d+$", "index", title))
    return len(terms) < 2 and all(term.kinds & {"index", "number"} for term in terms)


def heads_units(title: str) -> bool:
    """Whether a title stands over units: Unit, Time unit, UoM."""
    head = re.sub(r" (?:\d+|of \w+|de \w+|изм\w*)$", "", plain(title))
    return _ends_in(head, "unit") and not unit_in(title)


def heads_a_time(title: str) -> bool:
    """Whether a title has a word for time: processing_time, Dauer, Lathe CT."""
    return has(title, "time", "per_part") or plain(title) in ("p", "t")


def says_it_is_a_time(title: str) -> bool:
    """Whether a title names a machine, a time or a unit of time."""
    return bool(names_a_machine(title) or heads_a_time(title) or unit_in(title))


def is_never_numbered(title: str) -> bool:
    """Whether the numbers of the option ``machines`` pass over a column with this title."""
    return has_word(title, "unnumbered", "total")


def describes(title: str) -> bool:
    """Whether a title stands over descriptions, or over drawings and the like."""
    return not is_never_numbered(title) and has(title, "description", "remark")


def heads_something_else(title: str) -> bool:
    """Whether a title stands over neither names nor times: due_date, Priority, Total."""
    if is_never_numbered(title):
        return True
    is_a_time = heads_a_time(title) or unit_in(title)
    return not is_a_time and has(
        title, "description", "remark", "money", "quantity", "due", LOT_SIZE
    )


def heads_no_time(title: str) -> bool:
    """Whether a title stands over numbers that are no times: ClientId, Pcs, Mass (kg), Step."""
    if title_measures_no_time(title):
        return True
    is_in_time = unit_in(title) and "(m)" not in title  # which may be metres
    if is_in_time or heads_a_time(title):
        return False
    if stem_and_rank(title)[1] and (names_a_machine(title) or heads_units(title)):
        return False  # Machine N, Unit 2
    is_a_count = has(title, "count") or _ends_in(title, "pieces") or heads_units(title)
    return is_a_count or _names_a_figure(title) or heads_something_else(title) or heads_steps(title)


def changes_no_plan(title: str) -> bool:
    """Whether a title is known to stand over what a plan does not need: a customer, a price."""
    if has(title, "quantity", "count", LOT_SIZE, SETUP, "due", "release", "wanted"):
        return title_measures_no_time(title) and not _ends_in(title, "quantity", "pieces")
    if heads_an_index(title) or role_named(title):
        return False
    is_a_name = heads_jobs(title) or heads_machines(title) or heads_steps(title)
    is_a_record = has(title, "description", "remark", "money", "past", "actual", "total", "weight")
    is_a_measure = title_measures_no_time(title) and not has(title.replace("(", " "), "pieces")
    return is_a_name or is_a_record or is_a_measure or _names_a_figure(title)


def _names_a_figure(title: str) -> bool:
    terms = terms_of(title)
    if not terms or plain(title).endswith("to length") or plain(title) in ("type", "key"):
        return False
    leads = "leading_figure" in terms[0].kinds and not re.search(r"\d| .$", plain(title))
    return leads or _ends_in(title, "number", "figure", "family", "group")


def _ends_in(title: str, *kinds: str) -> bool:
    return any(term.kinds.intersection(kinds) for term in terms_of(title)[-1:])


def heads_ids(title: str) -> bool:
    """Whether a title stands over numbers that tell things apart: SKU, DrawingNo."""
    return _ends_in(title, "number") or plain(title).endswith("sku")


def basis_in(title: str) -> str | int:
    """What a title's time is for: "part", "order" or so many parts. Nothing if it does not say."""
    unit = unit_in(title)
    if unit and (unit.is_rate or unit.pieces > 1):
        return "part"  # the unit sees to that
    opened = re.sub(r"[(\[【\uff08]", " ", title).replace("/", " per ")
    pairs = list(pairwise(terms_of(opened)))
    for before, after in pairs:
        if "per" in before.kinds and (basis := _basis_named(after)):
            return basis
    before_time = {
        kind for before, after in pairs if "time" in after.kinds for kind in before.kinds
    }
    if has(opened, "per_part") or before_time & {"pieces", "part"}:
        return "part"
    return "order" if has(opened, "total") or "lot" in before_time else ""


def _basis_named(word: Word) -> str | int:
    """What the word after "per" stands for."""
    if re.fullmatch("[1-9][0-9]{0,5}", word.text):
        return int(word.text)
    if word.kinds & {"pieces", "part"}:
        return "part"
    return "order" if "lot" in word.kinds else ""


def names_a_job(label: str) -> bool:
    """Whether a label is one job's name: J1, Job 2, Teil B."""
    terms = terms_of(label)
    if len(terms) != 2 or not _LABEL.fullmatch(terms[1].text):
        return False
    return terms[0].text == "j" or bool(terms[0].kinds & {"job", "part"})


def names_a_machine(label: str) -> bool:
    """Whether a label is one machine's name: pa, M2, Machine B, p_machine1, time on Ma."""
    is_numbered = any(
        "machine" in before.kinds and _LABEL.fullmatch(after.text)
        for before, after in pairwise(terms_of(label))
    )
    is_short = re.search(r"\b(?:(?:p|m|machine) ?[ab]|m \d+)\b", plain(label))
    if not is_numbered and not is_short:
        return False
    return not heads_machines(label) and not heads_something_else(label)


def side_of(label: str) -> str:
    """The letter a or b, if the label names one of cellsim's own two machines."""
    found = re.fullmatch(r"(?:time (?:on )?)?[pm] ?([ab])(?: \w+)?", plain(label))
    return found[1] if found and not heads_something_else(label) else ""


def stem_and_rank(label: str) -> tuple[str, int]:
    """What M1 and M2, or Machine A and Machine B, share, and what orders them."""
    found = re.fullmatch(r"(?:(.*) )?(\d{1,9}|[a-z])", plain(label))
    if not found:
        return label, 0
    return found[1] or "", int(found[2]) if found[2].isdigit() else ord(found[2])


def names_a_total(label: str) -> bool:
    """Whether a label is that of a sum: Total, Summe, Итого."""
    return consists_of(label, ["total"], ["time"]) or bool(re.fullmatch(r"gesamt\w*", plain(label)))


def may_name_a_total(label: str) -> bool:
    """Whether a label is that of a sum, or in some language can be: Overall, Yhteensä."""
    return names_a_total(label) or consists_of(label, ["maybe_total"])


def first_summary(labels: list[str]) -> str | None:
    """The first label that is a total or an average. It is quick on a million."""
    without_digits = re.findall(r"\n[^0-9\n]{1,20}(?=\n)", "\n".join(["", *labels, ""]))
    found = _summaries().search("".join(without_digits))
    return found[0] if found else None


@cache
def _summaries() -> re.Pattern[str]:
    return re.compile(rf"(?im)^(?:{'|'.join(spellings_of('total', 'average'))})s?[.:]?$")


def is_closed(status: str) -> bool:
    """Whether a status says that an order is finished or cancelled."""
    return consists_of(_without_code(status), ["closed"], ["filler", "job"]) or (
        status.isupper() and "TECO" in status.split()
    )


def heads_priorities(title: str) -> bool:
    """Whether a title stands over priorities: Priority, Order prio."""
    return consists_of(title, ["priority"], [*_OF_AN_ORDER, "number", "customer"])


def is_live(status: str) -> bool:
    """Whether a status says that an order is still to be made."""
    return has(status, "live") and not is_closed(status)


def _without_code(status: str) -> str:
    """The word of "90 - Closed"."""
    return re.sub(r"\d+", " ", status)
