"""What a title probably means. In a language that is not here, the table's shape decides."""

import re
import unicodedata

_JOB = (
    "job|jobs|task|order|part|item|product|piece|lot|batch|workpiece|name|auftrag|teil|werkstuck|"
    "artikel|produkt|tache|travail|produit|commande|nom|trabajo|tarea|pieza|pedido|producto|nombre|"
    "tarefa|peca|lavoro|pezzo|nome|taak|opdracht|zadanie|zakazka|деталь|детали|работа|заказ|"
    "изделие|задача|工件|作业|任务|订单|ジョブ|仕事|작업"
)
_MACHINE = (
    "machine|machines|mach|stage|station|operation|op|resource|work ?cent(?:er|re)|maschine|"
    "arbeitsplatz|poste|maquina|macchina|maszyna|stroj|makine|mesin|станок|станка|станки|машина|"
    "机器|机床|機械|기계"
)
_NUMBER = "id|no|nr|number|num|nummer|numero|n|code|номер|编号"
_OTHER = (
    "due|deadline|release|ready|arrival|date|weight|priority|prio|qty|quantity|demand|cost|price|"
    "notes?|comments?|remarks?|customer|setup|\\w*termin|frist|\\w*datum|menge|"
    "size|losgrosse|anzahl|stuckzahl|prioritat|gewicht|bemerkung|notiz|kunde|fallig\\w*|echeance|delai|poids|"
    "quantite|priorite|fecha|plazo|cantidad|prioridad|prazo|scadenza|срок|количество|приоритет"
)
_TOTAL = (
    "(?:grand |sub)?totals?|sum|summe|gesamt\\w*|insgesamt|suma|somme|somma|soma|totale|totaal|"
    "totaux|razem|celkem|toplam|итого|всего|сумма|合计|总计|合計|합계|σ|∑"  # noqa: RUF001
)
_SUMMARY = re.compile(
    rf"(?im)^(?:{_TOTAL}|average|avg|mean|median|mittelwert|durchschnitt|moyenne|promedio)[.:]?$"
)
_TIME = "time|duration|zeit|dauer|duree|temps|tiempo|tempo|czas|время|minutes|seconds|hours|^p$|^t$"
_UNITS = {
    "s": "s|sec|secs|seconds?|sek|sekunden",
    "min": "min|mins|minutes?|minuten|мин",
    "h": "h|hrs?|hours?|std|stunden",
}
_MISSING = re.compile(r"(?i)|n/?a|nan|none|null|-?inf|tbd|x+|[-\u2013\u2014?]+|[#=(\d].*")
_DAMAGED = re.compile(
    r"(?i)n/?a|nan|none|null|-?inf|[-?]+|#[a-z].*|=.*|\(a formula.*|[\d., ]+(s|sec|mins?|h)?"
)


def plain(title: str) -> str:
    """Lower case without accents, brackets or punctuation, and with digits set apart."""
    text = unicodedata.normalize("NFKD", title[:200]).casefold()
    text = unicodedata.normalize("NFC", re.sub(r"[\u0300-\u036f]|[(\[].*?[)\]]", "", text))
    return " ".join(re.findall(r"[^\W\d_]+|\d+|[#∑]", text))


def _is(pattern: str, title: str) -> bool:
    return bool(re.fullmatch(pattern, plain(title)))


def _has(pattern: str, title: str) -> bool:
    return bool(re.search(rf"(?<!\S)(?:{pattern})(?!\S)", plain(title)))


def heads_jobs(title: str) -> bool:
    """Whether a title stands over job names: Job, Auftrag, part no."""
    return _is(rf"(?:(?:{_NUMBER}) )?(?:{_JOB})s?(?: ?(?:{_NUMBER}|name|[ij#]))?|j", title)


def heads_machines(title: str) -> bool:
    """Whether a title stands over machine names: Machine, stage_id."""
    return _is(rf"(?:(?:{_NUMBER}) )?(?:{_MACHINE})(?: ?(?:{_NUMBER}|name|[ijk#]))?|m", title)


def heads_an_index(title: str) -> bool:
    """Whether a title stands over row numbers: No., #, or what pandas leaves behind."""
    return _is(rf"|#|i|index|pos|position|unnamed \d+|level \d+|{_NUMBER}", title)


def heads_a_time(title: str) -> bool:
    """Whether a title stands over times: processing_time, Dauer."""
    return bool(re.search(_TIME, plain(title)))


def heads_something_else(title: str) -> bool:
    """Whether a title stands over neither names nor times: due_date, Priority, Total."""
    return _has(f"{_OTHER}|{_TOTAL}", title)


def names_a_job(label: str) -> bool:
    """Whether a label is one job's name: J1, Job 2, Teil B."""
    return _is(rf"(?:{_JOB}|j) (?:\d+|[a-z])", label)


def names_a_machine(label: str) -> bool:
    """Whether a label is one machine's name: pa, M2, Machine B, p_machine1, time on Ma."""
    is_named = _has(rf"p[ab]|p [ab]|m[ab]|m (?:\d+|[ab])|(?:{_MACHINE}) ?(?:\d+|[a-z]|ii)", label)
    return is_named and not heads_machines(label) and not _has(f"{_OTHER}|{_TOTAL}", label)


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
    return _is(rf"(?:{_TOTAL})(?: (?:{_TIME}))?", label)


def first_summary(labels: list[str]) -> str | None:
    """The first label that is a total or an average. It is quick on a million."""
    without_digits = re.findall(r"\n[^0-9\n]{1,20}(?=\n)", "\n".join(["", *labels, ""]))
    found = _SUMMARY.search("".join(without_digits))
    return found[0] if found else None


def unit_named(text: str) -> str:
    """s, min or h, if the text is nothing but one of their spellings."""
    bare = text.strip("()[]. ").casefold()
    return next((unit for unit, spellings in _UNITS.items() if re.fullmatch(spellings, bare)), "")


def unit_in(title: str) -> str:
    """s, min or h, from the end of a title such as Turning (min)."""
    for unit, spellings in _UNITS.items():
        bare = re.sub(r"^.\|", "", spellings)  # a lone letter counts only in brackets
        pattern = rf"(?i)[(\[/] ?(?:in )?(?:{spellings})\.?[)\]]?$|(?:^|[ _])(?:{bare})\.?$"
        if re.search(pattern, title[-40:]):
            return unit
    return ""


def stands_for_a_time(cell: str) -> bool:
    """Whether a cell that is no number is still more like a damaged time than like a title."""
    return bool(_MISSING.fullmatch(cell))


def is_a_damaged_time(cell: str) -> bool:
    """Whether a cell is surely a damaged time, and no date or name such as 3-way valve."""
    return bool(_DAMAGED.fullmatch(cell))
