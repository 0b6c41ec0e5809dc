"""Which instant a title names."""

import re

from cellsim.io.tables.titles import plain

_SYMBOLS = {
    "sa": "S_a",
    "fa": "F_a",
    "da": "D_a",
    "ta": "T_a",
    "tb": "T_b",
    "sb": "S_b",
    "fb": "F_b",
}
_DEEDS = {
    "S": "start(?:s|ed)?|begins?|beginn|anfang|debut|inicio|inizio|in",
    "F": "finish(?:es|ed)?|ends?|ende|done|complet(?:ion|ed)|fin|fim|fine|out",
    "T_a": "depart(?:s|ure)?|leaves?|abfahrt|salida|partenza",
    "T_b": "arriv(?:es?|al|ee|o)|ankunft|llegada",
}
_MACHINE = r"(?:m|machine|maschine|maquina|macchina)? ?"
_PLACES = {"a": f"{_MACHINE}[a1]", "b": f"{_MACHINE}[b2]", "agv": "agv|vehicle|fts|ba|bb|"}
_FILLER = re.compile(r"\b(?:time|on|at|the|from|auf|sur|en|min|sec)\b")


def instant_named(title: str) -> str:
    """S_a for "S_a", "$S_{a}$ (min)", "Start on Ma" or "M1 start"; nothing if it names none."""
    if title in ("U", "R"):
        return title
    words = " ".join(_FILLER.sub("", plain(title)).split())
    if symbol := _SYMBOLS.get(words.replace(" ", "")):
        return symbol
    for deed, spellings in _DEEDS.items():
        if found := re.fullmatch(rf"(?:{spellings})(?: (.*))?|(.*) (?:{spellings})", words):
            rest = found[1] or found[2] or ""
            place = next((name for name, p in _PLACES.items() if re.fullmatch(p, rest)), "")
            if deed.startswith("T"):
                return deed if place == "agv" else ""
            return f"{deed}_{place}" if place in ("a", "b") else ""
    return ""
