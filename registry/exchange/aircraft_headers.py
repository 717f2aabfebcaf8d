"""Which column of an aircraft register's export holds what."""

import re
from collections.abc import Callable, Collection, Sequence
from functools import cache, lru_cache

from django.utils.translation import gettext_lazy as _

from registry.exchange.headers import meaning_of
from registry.exchange.sheets.lines import Line
from registry.exchange.spellings import WORDS, words_of
from registry.state import current_state

Meaning = tuple[str, int]  # a field, and how far down its spellings the header is
UNKNOWN = "", 0
FIELDS = {
    "mark": _("Aircraft registration mark"),
    "address": _("Aircraft 24-bit address (Mode S code)"),
    "manufacturer": _("Manufacturer"),
    "model": _("Model"),
    "serial_number": _("Serial number of the aircraft"),
    "owner": _("Owner"),
    "operator": _("Aircraft operator"),
    "phone": _("Telephone"),
    "email": _("E-mail"),
    "postal_address": _("Address"),
    "left_on": _("Left the register on"),
    "status": _("Status"),
}
# These may have several columns, such as "Owner 1" and "Owner 2". Of the others the first
# spelling below that a file has is used: "Model" before "Type".
REPEATED = ("owner", "operator", "phone", "postal_address")
SPELLINGS = {
    "mark": "mark|marks|registration mark|nationality and registration marks|registration|reg|regn"
    "|tail number|matricula|marcas|marca nacionalidade|registreringsmerke"
    "|registreringsbeteckning|registrering|beteckning|immatriculation|registratie"
    "|inschrijvingskenmerk|kenmerk|kennzeichen",
    "address": "icao 24 bit address|24 bit address|icao 24 bits adresse|icao address|icao 24"
    "|mode s code hex|mode s hex|mode s code|mode s address|mode s|hex code|hex|x ponder"
    "|transponder|transponder code|endereco 24 bits|endereco icao|codigo 24 bits|modo s"
    "|codigo modo s|24 bitarsadress|icao adress|adresse 24 bits|adresse oaci|24 bitsadres|address",
    "manufacturer": "manufacturer|make|manu|mfr|fabricante|marca|construtor|produsent|tillverkare"
    "|constructeur|fabricant|fabrikant|hersteller",
    "model": "model|modelo|modell|modele|type|tipo|typ|luftfartygstyp|muster",
    "serial_number": "serial|serial number|msn|construction number|serie|numero serie|serienummer"
    "|tillverkningsnummer|werknummer",
    "owner": "owner|owners|registered owner|holder|registration holder|reghold|regholdname"
    "|registrant|proprietario|proprietarios|eier|agare|proprietaire|eigenaar|houder|eigentumer",
    "operator": "operator|operators|registered operator|regopname|operador|operadores|explorador"
    "|operatør|brukare|innehavare|exploitant|halter",
    "phone": "phone|telephone|phone number|telephone number|tel|mobile|telefone|telemovel|telefon"
    "|telefonnummer|mobil|portable|telefoon|telefoonnummer|gsm",
    "email": "email|e mail|email address|e mail address|correio eletronico|e post|epost|courriel",
    "postal_address": "postal address|street|street address|postcode|postal code|zip code|city|town"
    "|country|morada|endereco|codigo postal|localidade|cidade|pais|adress|adresse|gatuadress"
    "|postadress|postnummer|postort|ort|land|rue|code postal|ville|pays|adres|straat|plaats"
    "|woonplaats|regholdadd|regholdsuburb|regholdpostcode",
    "left_on": "canc|cancelled|cancellation|deregistered|deregistration"
    "|cancelamento|abate|avregistrerad|avregistreringsdatum|slettet|radiation"
    "|uitschrijving|uitgeschreven|doorgehaald",
    "status": "status|registration status|estado|situacao|statut|etat",
}
# Words that say nothing of a column: Brazil's DS_, NM_ and NR_ among them.
FILLER = frozenset(
    "ds nm nr n no s e d l of the de do da du van name nome namn nom naam aircraft aeronave "  # noqa: SIM905
    "aeronef luftfartyg current actual atual".split()
)
DATES = frozenset({"dt", "date", "data", "datum", "dato", "on", "em"})
OWNERS = frozenset({"owner", "owners", "holder", "proprietario", "agare", "eier", "proprietaire"})
CONTACT = ("phone", "email", "postal_address")
SAME_AS = {
    **{f"aircraft.{name}": name for name in ("mark", "address", "manufacturer", "model")},
    **dict.fromkeys(("owner.phone_home", "owner.phone_work"), "phone"),
    **dict.fromkeys(("owner.postal_code", "owner.city"), "postal_address"),
    "aircraft.operator": "operator",
    "beacon.serial_number": "serial_number",
    "owner.name": "owner",
    "owner.email": "email",
    "ended_at": "left_on",
}
EITHER_ADDRESS = ("address", "adress", "adresse", "adres", "endereco")


def _key(words: Sequence[str], without: Collection[str] = ()) -> str:
    said = (word for word in words if word not in FILLER and word not in without)
    return " ".join(sorted(word for word in said if not re.fullmatch(r"[1-9]", word)))


@cache
def _known() -> dict[str, Meaning]:
    return {
        _key(words_of(spelling)): (field, rank)
        for field, spellings in SPELLINGS.items()
        for rank, spelling in enumerate(spellings.split("|"))
    }


@lru_cache(maxsize=1000)
def _meaning(header: str) -> Meaning:
    words = words_of(re.sub(r"(?i)\bde[- ](?=regist(?:ered|ration))", "de", header))
    if _key(words) in _known():
        return _known()[_key(words)]
    # Of dates only the departure's is read, and of others' addresses and numbers only the owner's.
    dated, owners = (_known().get(_key(words, extra), UNKNOWN) for extra in (DATES, OWNERS))
    if _key(words, OWNERS) in EITHER_ADDRESS:
        return "postal_address", 0
    if dated[0] == "left_on":
        return dated
    return owners if owners[0] in CONTACT else _as_in_an_elt_register(header)


def _as_in_an_elt_register(header: str) -> Meaning:
    """One office writes both registers, so each spelling that the other knows is known here."""
    meaning = meaning_of(header)
    if not meaning or meaning.is_former or meaning.of_operator:
        return UNKNOWN
    # A bare "Name" may be anybody's, and "ELT serial number" is not the aircraft's.
    if "contacts.name" in meaning.paths or not WORDS["beacon"].isdisjoint(words_of(header)):
        return UNKNOWN
    fields = [SAME_AS[path] for path in meaning.paths if path in SAME_AS]
    return (fields[0], 200) if fields else UNKNOWN


def headers_in(line: Line) -> int:
    return sum(_meaning(cell[:100]) != UNKNOWN for cell in line.cells)


def _mostly(samples: Sequence[Line], place: int, fits: Callable[[str], object]) -> bool:
    cells = [line.cells[place][:100] for line in samples if any(line.cells[place : place + 1])]
    return 2 * sum(bool(fits(cell)) for cell in cells) > len(cells)


def _is_national_mark(text: str) -> bool:
    return any(series.holds(text) and text.isupper() for series in current_state().mark_series)


def fields_of(headers: Sequence[str], samples: Sequence[Line]) -> list[str]:
    """By place, the field that each column holds; empty for one that is not used."""
    meanings = [_meaning(header[:100]) for header in headers]
    for place, header in enumerate(headers):
        if _key(words_of(header[:100])) in EITHER_ADDRESS:
            is_postal = _mostly(samples, place, re.compile(r"[G-Wg-w].*[ ,]|[G-Wg-w]{2}").search)
            meanings[place] = ("postal_address" if is_postal else "address"), 100
    if all(field != "mark" for field, _rank in meanings):
        marks = [p for p in range(len(headers)) if _mostly(samples, p, _is_national_mark)]
        if len(marks) == 1 and not _is_national_mark(headers[marks[0]][:100]):
            meanings[marks[0]] = "mark", 0
    fields = [field for field, _rank in meanings]
    for field in set(fields) - {"", *REPEATED}:
        rivals = sorted((rank, p) for p, (each, rank) in enumerate(meanings) if each == field)
        for _rank, place in rivals[1:]:
            fields[place] = ""
    return fields
