"""Which column of an order book a title names."""

import re
from functools import lru_cache

from cellsim.io.tables.values.units import title_measures_no_time, unit_in
from cellsim.io.tables.words import plain

SETUP = "setup"  # for either machine

_QUANTITY = (
    r"(?:(?:order(?:ed)?|open|plan(?:ned)?|req(?:uired)?|lot|batch|prod(?:uction)?|job|total) )?"
    r"(?:qty|quantity|quantities|pcs|pieces|units|count|demand)(?: ordered| required| pcs)?|"
    r"(?:lot|batch|order) ?size|(?:no|number) of (?:parts|pieces|units)|"
    r"(?:auftrags|los|soll|bestell|fertigungs)?menge|stuck(?:zahl)?|stueck(?:zahl)?|stk|anzahl|"
    r"losgro(?:e)?sse|quantite|qte|cantidad|piezas|quantidade|qtd|quantita|aantal|ilosc|mnozstvi|"
    r"количество|кол во|数量|批量|수량"
)
_FAMILY = (
    r"(?:(?:part|product|job|set ?up|tool) )?family(?: id| no| code)?|set ?up (?:group|class|type)|"
    r"(?:teile|produkt|rust|ruest)?familie|rue?stgruppe|famille|familia|famiglia|rodzina|"
    r"семейство|产品族|ファミリー"
)
_RELEASE = (
    r"(?:release[ds]?|ready|arrival|available|earliest start|not before)"
    r"(?: date| time| at| from| on)?|r [ij]|"
    r"freigabe(?:termin|datum|zeit)?|fruhester (?:start|beginn)|verfugbar(?: ab)?|"
    r"(?:date de )?disponibilite|(?:fecha de )?(?:liberacion|llegada)|(?:data de )?liberacao|"
    r"rilascio|(?:дата |время )?поступлени[яе]|释放时间|到达时间|投入日"
)
_DUE = (
    r"due(?: ?date| time| by| on| at)?|deadline|(?:delivery|ship|promised?|need) (?:date|by)|"
    r"d [ij]|(?:liefer|end|soll|kunden)?termin|lieferdatum|frist|fallig(?:keit\w*| am)?|"
    r"(?:date d )?echeance|date (?:de livraison|limite)|(?:fecha|data) (?:de entrega|limite)|"
    r"vencimiento|plazo|prazo|scadenza|data (?:di )?consegna|leverdatum|срок(?: \w+)?|"
    r"交货期|交期|納期|납기"
)
_WEIGHT = r"(?:job |tardiness )?weight|w [ij]|gewicht(?:ung)?|poids|peso|waga|вес|权重|重み|가중치"
_SETUP = (
    r"\b(?:set ?ups?|change ?over|(?:um)?rue?st(?:en|zeit\w*|dauer)?|reglage|preparacion|"
    r"preparacao|attrezzaggio|przezbrojenie|omsteltijd|(?:пере)?наладка)\b|换型|换模|段取り?"
)
_NO_PART_OF_A_NAME = (
    r"\b(?:time|times|run|cycle|on|for|de|tiempo|tempo|temps|zeit|min|mins|minutes|sec|hrs|hours|"
    r"per|pc|piece)\b"
)
_OF_THE_LOT = (
    r"(?:/|\b(?:per|pro|je|par|por|whole|entire|for the) ) ?(?:lot[eo]?|batch|order|los|auftrag)\b|"
    r"\b(?:lot|batch|order) (?:time|hours|minutes)|\b(?:los|auftrags|gesamt)zeit|"
    r"\btotal\b|\bgesamt\b"
)
_TITLES = {
    "quantity": _QUANTITY,
    "family": _FAMILY,
    "release": _RELEASE,
    "due": _DUE,
    "weight": _WEIGHT,
    "share": r"(?:demand |mix |product )?share|(?:product )?mix|anteil",
}
# As textbooks have them. They count only where they cannot be a machine.
LETTERS = {"r": "release", "d": "due", "w": "weight"}


@lru_cache(1024)
def column_named(title: str) -> str:
    """A job's column such as ``"due"``, or ``SETUP``; nothing if the title names none."""
    words = _words(title)
    if unit_in(title):
        words = re.sub(r" (?:in )?(?:s|sec|min|mins|minutes|h|hrs|hours|days)$", "", words)
    for column, pattern in _TITLES.items():
        if re.fullmatch(pattern, words):
            is_a_mass = column == "weight" and (title_measures_no_time(title) or "(" in title)
            return "" if is_a_mass else column
    is_about_money = re.search(r"cost|price|kosten", words) or title_measures_no_time(title)
    return SETUP if re.search(_SETUP, words) and not is_about_money else ""


def machine_in(title: str) -> str:
    """What is left of "Turn set-up (min)" or "Turn run time": the machine's name."""
    return " ".join(re.sub(f"{_SETUP}|{_NO_PART_OF_A_NAME}", " ", _words(title)).split())


def is_for_the_whole_lot(title: str) -> bool:
    """Whether a title gives the time of all of a job's parts: Turn (h/lot), Mill total."""
    return bool(re.search(_OF_THE_LOT, title[:200].casefold().replace("_", " ")))


def _words(title: str) -> str:
    return plain(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title))
