"""Whether two spellings name one owner, whatever their case, accents, order and company form."""

import re
from functools import lru_cache

from registry.records.answers.values import fold

# As `fold` leaves them, with single letters run together: "S.A." is "sa".
COMPANY_FORMS = frozenset(
    """
    sa lda limitada ltda unipessoal unip sociedade soc anonima por quotas sgps crl eireli me epp
    ab aktiebolag aktiebolaget publ hb handelsbolag kb kommanditbolag
    nv bv bvba sprl srl cvba scrl vzw asbl vof cv sc scs snc
    sas sasu sarl eurl societe anonyme gmbh mbh ag kg ug ev ohg co
    ltd limited plc llp llc lp inc incorporated corp corporation company pty dac
    as asa aps oy oyj sl slu spa
    """.split()  # noqa: SIM905
)
LINKS = frozenset({"e", "and", "och", "og", "et", "en", "und", "y", "the"})
_BETWEEN_OWNERS = re.compile(r"[;|\n]| / ")
_PERHAPS_BETWEEN = re.compile(r",|/| (?:&|\+|e|and|och|og|et|en|und) ", re.IGNORECASE)


def _words(name: str) -> list[str]:
    joined = re.sub(r"(?<=\b\w) (?=\w\b)", "", fold(name))
    return [word for word in joined.split() if word not in LINKS]


def _without_forms(words: list[str]) -> list[str]:
    """Only at either end, since Sá and As are names too."""
    kept = list(words)
    while len(kept) > 1 and kept[-1] in COMPANY_FORMS:
        kept.pop()
    while len(kept) > 1 and kept[0] in COMPANY_FORMS:
        del kept[0]
    return kept


def name_key(name: str) -> str:
    """What the spellings of one name have in common."""
    return " ".join(sorted(_without_forms(_words(name))))


def _spellings(name: str) -> set[str]:
    words = _words(name)
    return {name_key(name), " ".join(sorted(words)), "".join(_without_forms(words))} - {""}


@lru_cache(maxsize=4096)  # a fleet repeats its owner on every row
def _owners_in(names: str) -> frozenset[str]:
    found = _spellings(names)
    for name in _BETWEEN_OWNERS.split(names):
        found |= _spellings(name)
        # "Ana Reis e Rui Costa" are two, but "Silva & Filhos" and "Costa, Rui" are one.
        parts = _PERHAPS_BETWEEN.split(name)
        if len(parts) > 1 and all(len(_without_forms(_words(part))) > 1 for part in parts):
            found = found.union(*map(_spellings, parts))
    return frozenset(found)


def share_an_owner(names: str, others: str) -> bool:
    """Each text may name several."""
    return not _owners_in(names).isdisjoint(_owners_in(others))
