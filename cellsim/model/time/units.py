"""Units of time, and their names in many languages."""

import re
from typing import NamedTuple


class Unit(NamedTuple):
    """What a number counts.

    Attributes
    ----------
    seconds
        Its length. None if that is open: a day may be 24 hours, or one shift.
    pieces
        For how many pieces the time is, as in min/100.
    is_rate
        Whether the number counts pieces in this time, as in pcs/h.
    """

    name: str
    seconds: float | None
    pieces: int = 1
    is_rate: bool = False

    def __str__(self) -> str:
        if self.is_rate:
            return f"pieces/{self.name}"
        return self.name if self.pieces == 1 else f"{self.name}/{self.pieces}"


SECOND = Unit("s", 1)
MINUTE = Unit("min", 60)
HOUR = Unit("h", 3600)

SPELLINGS = {
    Unit("ms", 0.001): "ms|msecs?|millise[ck]\\w+|мс|毫秒",
    SECOND: "s|se[ckg]s?|se[ck][ou]nd[aeiys]?[ns]?|segundos?|sekunti\\w*|sn|saniye|detik|giây|"
    "с|сек\\w{0,5}|秒[钟鐘]?|초",  # noqa: RUF001
    MINUTE: "m|mn|mins?|minuu?t[aeiosty]{0,3}[nrs]?|dk|dakika|perc|menit|phút|λεπτά|"
    "мин(?:ут\\w?)?|хв(?:илин\\w?)?|分[钟鐘]?|분",
    HOUR: "h|hs|hrs?|hours?|std|stunden?|heures?|horas?|or[ae]|uur|uren|godz(?:in\\w?)?|"
    "hod(?:in\\w?)?|timm(?:e|ar)|tunti\\w?|saat|óra|jam|giờ|ч|час\\w{0,2}|"
    "小?[时時]間?|시간",
    Unit("days", None): "d|(?:work(?:ing)? ?)?days?|(?:arbeits)?tage?n?|jours?|d[ií]as?|giorni|"
    "dagen|dni|gün|дн(?:и|я|ей)?|сут(?:ок|ки)?|天|日|일",
    Unit("shifts", None): "shifts?|schichten|turnos|смен\\w?",
    Unit("weeks", None): "wks?|weeks?|wochen?|semaines?|semanas?|нед(?:ел\\w)?|周|週",
}


def unit_spelt(word: str) -> Unit | None:
    """The unit that a word in lower case names."""
    return next((unit for unit, forms in SPELLINGS.items() if re.fullmatch(forms, word)), None)
