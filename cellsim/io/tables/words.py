"""What a title probably means. In a language that is not here, the table's shape decides."""

import re
import unicodedata

from cellsim.io.tables.values.units import title_measures_no_time, unit_in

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
# These can be names too, so they mark only a last row that adds up.
_MAYBE_TOTAL = (
    "overall|all|together|summa|totalt|i alt|yhteensa|kokku|viso|kopa|osszesen|spolu|ukupno|"
    "skupaj|ogołem|łacznie|zusammen|alle|jumlah|tong|tong cong|συνολο|разом|всього|общо|"
    "المجموع|總計|小计|計|총계"
)
_SUMMARY = re.compile(
    rf"(?im)^(?:{_TOTAL}|average|avg|mean|median|mittelwert|durchschnitt|moyenne|promedio)[.:]?$"
)
_TIME = "time|duration|zeit|dauer|duree|temps|tiempo|tempo|czas|время|minutes|seconds|hours|^p$|^t$"
_STEP = (
    "op|ops|opn|oper|operation|step|seq|sequence|routing|vorgang|vrg|arbeitsgang|avo|schritt|"
    "operacion|operacao|operazione|operacja|etape|paso|fase|phase|операция|工序|工程|공정"
)
_UNIT = (
    "units?|uom|um|\\w*einheit|unite|unidad|unidade|unita|eenheid|jednostka|ед|единица|"
    "单位|単位|단위"
)
# What numbers can be other than times. English and German titles end in it; others may start so.
_NO_TIME = (
    f"{_NUMBER}|#|ids|codes|sku|ean|ref|zip|year|week|count|pcs|pieces|value|sales|revenue|amount|"
    "profit|margin|prices|costs|rate|speed|mass|(?<!to )length|width|height|diameter|"
    "thickness|family|group|class|category|material|level|version|revision|\\w+ (?:type|key)|stock|"
    "\\w*(?:nummer|preis|kosten|wert|menge|zahl|gruppe|familie)|\\w{4,}nr|"
    "\\w*(?:编号|编码|价格|单价|金额|数量|番号|単価|価格|번호|단가|수량)"
)
_STARTS_NO_TIME = (
    "id|no of|number of|numero|prix|precio|preco|prezzo|prijs|cena|cout|coste|costo|custo|valeur|"
    "valor|valore|codigo|codice|kod|ilosc|famille|familia|номер|код|цена|стоимость|кол во"
)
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


def heads_no_time(title: str) -> bool:
    """Whether a title stands over numbers that are no times: ClientId, Pcs, Mass (kg), Step."""
    if title_measures_no_time(title):
        return True
    is_in_time = unit_in(title) and "(m)" not in title  # which may be metres
    if is_in_time or heads_a_time(title):
        return False
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", title)
    is_named_so = _is(rf"(?:.* )?(?:{_NO_TIME})|(?:{_STARTS_NO_TIME})(?: \D\D+)?", spaced)
    is_a_machine = names_a_machine(title) and stem_and_rank(title)[1]  # such as Machine N
    is_a_count = heads_units(title) and not stem_and_rank(title)[1]  # but Unit 2 is a machine
    return not is_a_machine and (
        is_named_so or is_a_count or heads_something_else(spaced) or heads_steps(title)
    )


def heads_ids(title: str) -> bool:
    """Whether a title stands over numbers that tell things apart: SKU, DrawingNo."""
    return bool(
        re.search(r"(?i:\b(?:id|no|nr|number|code|sku)|nummer)\W*$|[a-z](Id|ID|No)$", title)
    )


def heads_steps(title: str) -> bool:
    """Whether a title stands over the numbers of a routing's operations: Op, Step no, Vorgang."""
    return _is(rf"(?:(?:{_NUMBER}) )?(?:{_STEP})s?(?: ?(?:{_NUMBER}|seq|sequence|order|#))?", title)


def heads_units(title: str) -> bool:
    """Whether a title stands over units: Unit, Time unit, UoM."""
    return _is(rf"(?:.* )?(?:{_UNIT})(?: \d+| of \w+| de \w+| изм\w*)?", title) and not unit_in(
        title
    )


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


def may_name_a_total(label: str) -> bool:
    """Whether a label is that of a sum, or in some language can be: Overall, Yhteensä."""
    return names_a_total(label) or _is(_MAYBE_TOTAL, label)


def first_summary(labels: list[str]) -> str | None:
    """The first label that is a total or an average. It is quick on a million."""
    without_digits = re.findall(r"\n[^0-9\n]{1,20}(?=\n)", "\n".join(["", *labels, ""]))
    found = _SUMMARY.search("".join(without_digits))
    return found[0] if found else None


def stands_for_a_time(cell: str) -> bool:
    """Whether a cell that is no number is still more like a damaged time than like a title."""
    return bool(_MISSING.fullmatch(cell))


def is_a_damaged_time(cell: str) -> bool:
    """Whether a cell is surely a damaged time, and no date or name such as 3-way valve."""
    return bool(_DAMAGED.fullmatch(cell))
