"""The names by which lists, gradebooks and files know a student, and who is meant by one."""

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from cellsim.io.tables.titles import plain

_NUMBER = "(?:id|no|nr|number|nummer)"
# Titles over a column that tells students apart, the fittest for an id first.
ID_TITLES = (
    rf"(?:student|matric\w*|matr\w*|reg\w*|candidate|roll|sis user|org defined) ?{_NUMBER}"
    r"|id ?(?:number|nummer)|matr[ií](?:kel|cula|cola|cule)|(?:numero|n|no) (?:d )?etudiant"
    "|numero (?:d identification|de id|de identificacao)|codice identificativo|matricola"
    "|学号|學號|学籍番号|학번",
    "id|sid|identifier|kennung|identifiant|identificador",
    r"(?:sis )?(?:user|login|net) ?(?:name|id)?|benutzername|anmeldename",
    "(?:indirizzo |endereco de |adresse )?e ?mail(?: ?add?res(?:se?)?)?"
    "|(?:adresse de )?courriel|(?:direccion de )?correo(?: electronico)?",
)
NAME_TITLE = "student|(?:student |full |vollstandiger )?name|nom complet|nombre completo"
PART_OF_A_NAME = (
    "(?:first|last|given|family|sur|fore|vor|nach) ?name|prenom|nom(?: de famille)?|nombre"
    "|apellidos?|(?:cog|sobre)?nome|(?:voor|achter)naam"
)
# Moodle numbers the participants of each of its assignments anew.
_PARTICIPANT = re.compile(
    r"(?i)(?:part[ie]cipant\w*|teilnehmer\S*?|deelnemer|deltag\w+|osallistuja|uczestnik)"
    r" ?(?<!\d)(\d+)"
)


def columns_titled(pattern: str, titles: Sequence[str]) -> list[int]:
    """The columns whose titles fit a pattern, whatever their case and punctuation."""
    return [at for at, title in enumerate(titles) if re.fullmatch(pattern, plain(title))]


class Naming(NamedTuple):
    """One way in which a table names its students: its title, and the name in each row."""

    title: str
    names: list[str]
    is_an_id: bool


def namings_in(titles: Sequence[str], rows: Sequence[Sequence[str]] = ()) -> list[Naming]:
    """Each such way. Ids come first, the fittest at the front."""
    of_ids = (at for pattern in ID_TITLES for at in columns_titled(pattern, titles))
    ids = [[at] for at in dict.fromkeys(of_ids)]
    names = [[at] for at in columns_titled(NAME_TITLE, titles)]
    if parts := columns_titled(PART_OF_A_NAME, titles):
        # Beside a first name, "Name" is the family's.
        names.append(parts if len(parts) > 1 else parts + columns_titled("name", titles))
    return [
        Naming(
            " and ".join(titles[at] for at in columns),
            [" ".join(row[at] for at in columns).strip() for row in rows],
            columns in ids,
        )
        for columns in ids + names
    ]


def participant_number(name: str) -> str | None:
    """The number in Moodle's "Participant 5501"."""
    found = _PARTICIPANT.fullmatch(name)
    return found[1] if found else None


class Directory:
    """Tells which student a name means. A name that fits several means none."""

    def __init__(self, aliases: Mapping[str, Iterable[str]]) -> None:
        """``aliases`` has the other names of each student, by the student's id."""
        self._by_id = {student.casefold(): student for student in aliases}
        self._by_key: dict[str, set[str]] = {}
        for student, others in aliases.items():
            for name in (student, *others):
                for spelling in _in_any_order(name):
                    self._by_key.setdefault(_key_of(spelling), set()).add(student)
        self._by_key.pop("", None)

    def find(self, name: str) -> str | None:
        """The student with this id or name, or with the name before this address's @."""
        if name.casefold() in self._by_id:
            return self._by_id[name.casefold()]
        students = self._by_key.get(_key_of(name), set())
        if not students and "@" in name:
            return self.find(name.partition("@")[0])
        return next(iter(students)) if len(students) == 1 else None

    def find_by_all(self, names: Iterable[str]) -> str | None:
        """The student on whom those of the names that are known agree."""
        students = set(filter(None, map(self.find, names)))
        return students.pop() if len(students) == 1 else None

    def find_in(self, text: str) -> str | None:
        """The one student whose id is a word of the text."""
        folded = text.casefold()
        students = [
            student
            for word, student in self._by_id.items()
            if word in folded and re.search(rf"(?<![^\W_]){re.escape(word)}(?![^\W_])", folded)
        ]
        return students[0] if len(students) == 1 else None


def _in_any_order(name: str) -> list[str]:
    """The name as it is, and with its last words first, as in "Family, Given"."""
    words = name.replace(",", " ").split()
    if participant_number(name):
        return [name]
    return [" ".join(words[at:] + words[:at]) for at in range(len(words))]


def _key_of(name: str) -> str:
    """What is left of a name in a file's name, or after a spreadsheet has dropped its zeros."""
    if "@" in name:
        return name.casefold()
    if number := participant_number(name):
        return f"participant {number}"
    return plain(name).replace(" ", "").lstrip("#0")
