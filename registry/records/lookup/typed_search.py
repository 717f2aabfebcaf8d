"""The search for anything but a hex ID: what truly fits, or failing that what nearly does."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from django.db.models import Q

from beacons.marks import address_from_mark, mark_key
from beacons.text import Text
from registry.records.answers.colours import colours_in
from registry.records.answers.search_keys import PHONE_END
from registry.records.lookup import evidence, known_aircraft, terms, typed_words
from registry.records.lookup.card_queries import read_cards
from registry.records.lookup.cards import Card, Clue, Hit, KnownAircraft
from registry.records.lookup.key_conditions import Condition, padded, with_mark_between, with_marks
from registry.records.lookup.typed_marks import TypedMarks, perhaps_marks, read_marks

_FORMER = {Clue.FORMER_MARK, Clue.FORMER_TEXT}
_ASIDE = {*_FORMER, Clue.CODED_MARK}  # worth listing, but not what was asked for
_OF_THE_AIRCRAFT = (Clue.MARK, Clue.ADDRESS)


@dataclass(slots=True)
class Found:
    cards: list[Card] = field(default_factory=list)
    aircraft: list[KnownAircraft] = field(default_factory=list)
    more: bool = False
    unknown_mark: str = ""
    left_out: Text | None = None  # what was typed, and led to none of these

    @property
    def clues(self) -> set[Clue]:
        return {card.clue for card in self.cards} | {known.clue for known in self.aircraft}

    def gather(self, searches: Iterable[list[Hit]], limit: int) -> None:
        """Adds each record once, and stops when more match than can be listed."""
        for hits in searches:
            waiting = self._unlisted(hits)
            while waiting and len(self.cards) <= limit:
                room = limit + 1 - len(self.cards)
                self.cards += _proven(waiting[:room])
                waiting = self._unlisted(waiting[room:])
            if len(self.cards) > limit:
                self.more = True
                del self.cards[limit:]
                return

    def _unlisted(self, hits: Iterable[Hit]) -> list[Hit]:
        """A submission adds nothing to a card of its ID that is already there."""
        seen: set[int | str | None] = {card.registration_id for card in self.cards}
        seen |= {card.short_id for card in self.cards}
        pending = {card.short_id for card in self.cards if card.is_pending}
        kept = []
        for hit in hits:
            if (hit.registration_id or hit.short_id) not in seen and hit.short_id not in pending:
                seen |= {hit.registration_id, hit.short_id}
                kept.append(hit)
        return kept

    def add_aircraft(self, found: Iterable[KnownAircraft], clue: Clue, asked: str = "") -> None:
        """Those whose holders are on no card."""
        shown = {(each.aircraft["mark"], each.owner["name"]) for each in self.aircraft}
        for card in self.cards:
            shown.add((card.aircraft["mark"] if card.aircraft else "", card.owner["name"]))
            shown |= {(each.mark, each.owner["name"]) for each in card.companions}
        for known in found:
            if (known.aircraft["mark"], known.owner["name"]) not in shown:
                self.aircraft.append(replace(known, clue=clue, asked=asked))
        self.more |= len(self.aircraft) > known_aircraft.MAX_KNOWN_AIRCRAFT
        del self.aircraft[known_aircraft.MAX_KNOWN_AIRCRAFT :]

    def add_named_aircraft(self, mark: str, address: str) -> None:
        """The aircraft register is asked only about what has no live record here."""
        key = mark_key(mark)
        live = [c for c in self.cards if c.clue in _OF_THE_AIRCRAFT and c.status == "active"]
        # One that only has the address may have it by mistake.
        if any(card.clue is not Clue.ADDRESS or key in ("", card.mark_key) for card in live):
            return
        if key:
            self.add_aircraft(known_aircraft.of_marks([key]), Clue.MARK, mark)
            self.add_aircraft(known_aircraft.listed(Q(mark_key=key)), Clue.MARK, mark)
        if address:
            self.add_aircraft(known_aircraft.described([{address}]), Clue.ADDRESS, address)
            self.add_aircraft(known_aircraft.listed(Q(address=address)), Clue.ADDRESS, address)


def _proven(hits: Sequence[Hit]) -> list[Card]:
    """The cards, each with what fits in it. The hits are all from one search."""
    test, cards = hits[0].test, read_cards(hits)
    for card in cards:
        if card.clue is Clue.ADDRESS and not _has_address(card):
            card.clue = Clue.CODED_MARK
    if test is None:
        return cards
    if hits[0].clue in _FORMER:
        past = evidence.in_history(filter(None, (card.registration_id for card in cards)), test)
        for card in cards:
            card.evidence = past.get(card.registration_id or 0, [])
    else:
        for card in cards:
            card.evidence = evidence.evidence_on(card, test)
    return [card for card in cards if card.evidence]


def _has_address(card: Card) -> bool:
    """Otherwise only its ID has it. An aircraft with no address on record has its ELT's."""
    aircraft = card.aircraft
    own = aircraft and (aircraft["address"] or address_from_mark(aircraft["mark"]) or card.asked)
    return own == card.asked


def search_text(text: str, limit: int) -> Found:
    marks, found = read_marks(text), Found()
    found.gather(terms.typed_hits(text, limit), limit)
    for key in marks.keys or [""]:
        found.add_named_aircraft(marks.painted(key), marks.address)
    has_the_mark = Clue.MARK in found.clues
    if has_the_mark and not found.more:
        found.left_out = _of_unknown_marks(found, marks)
    if has_the_mark and not marks.is_a_plain_word:
        return found
    if not (found.more or marks.is_surely_a_mark):
        _add_described_aircraft(found, text, marks)
    found.add_aircraft(known_aircraft.of_marks(marks.completions()), Clue.PART_OF_MARK, marks.bare)

    is_unanswered = marks.is_surely_a_mark or found.clues <= _ASIDE
    if is_unanswered and not found.clues & _FORMER:
        _add_guesses(found, text, marks, limit)
    is_a_name = not marks.is_surely_a_mark and found.clues & {Clue.SIMILAR_NAME, Clue.FORMER_TEXT}
    if is_unanswered and marks.looks_like_a_mark and not is_a_name:
        found.unknown_mark = marks.painted(marks.subject)
    if not (found.clues or found.unknown_mark):
        _add_partly_described(found, text, limit)
    return found


def _of_unknown_marks(found: Found, marks: TypedMarks) -> Text | None:
    known = {mark_key(each.aircraft["mark"]) for each in found.aircraft}
    for card in found.cards:  # one card may answer for several, and is listed for the first
        filed = (each.aircraft["mark"] for each in card.unverified if each.aircraft)
        known |= set(map(mark_key, (card.mark_key, *card.beacon["linked_marks"], *filed)))
    others = (marks.painted(key) for key in marks.within if key not in known)
    unknown = [mark for mark in dict.fromkeys(others) if read_marks(mark).looks_like_a_mark]
    return Text("Not in the register: %(marks)s.", marks=", ".join(unknown)) if unknown else None


def _add_partly_described(found: Found, text: str, limit: int) -> None:
    """A witness says more than a record holds, such as "low wing". Two words must still fit."""
    words = typed_words.words_in(text)
    if not 2 < len(words) <= typed_words.MOST_WORDS:
        return
    kept = [word for word in words if colours_in(word) or terms.describes_some(word)]
    if not 2 <= len(kept) < len(words):
        return
    rest = " ".join(kept)
    hits = terms.word_hits(typed_words.as_typed(rest))
    found.gather([[hit for hit in hits if hit.clue is Clue.DESCRIPTION]], limit)
    _add_described_aircraft(found, rest, read_marks(rest))
    if found.clues:
        found.left_out = Text(
            "Nothing fits every word. These fit without: %(words)s.",
            words=", ".join(word for word in words if word not in kept),
        )


def _add_described_aircraft(found: Found, text: str, marks: TypedMarks) -> None:
    """By what it looks like, or by its holder's name, number or e-mail address."""
    spellings = terms.spellings_of(text, marks)
    if spellings and re.fullmatch(rf"\d{{{PHONE_END},}}", spellings[0]):
        test = evidence.has_text(spellings, any_order=False)
        searches = {Clue.TEXT: known_aircraft.of_owners([{spellings[0][-PHONE_END:]}])}
    elif groups := typed_words.as_typed(text):
        test = evidence.has_keys(groups)
        searches = {Clue.DESCRIPTION: known_aircraft.described(groups)}
        searches[Clue.TEXT] = known_aircraft.of_owners(groups)
    else:
        return
    for clue, fitting in searches.items():
        for known in fitting:
            known.evidence = evidence.evidence_on(known, test)
        found.add_aircraft((known for known in fitting if known.evidence), clue)


def _mark_guesses(text: str, marks: TypedMarks) -> Iterator[tuple[Condition, list[str], Clue, str]]:
    key, asked = marks.subject, marks.painted(marks.subject)
    alike, *others = marks.slips() or [set()]
    if key:
        yield with_marks, padded(alike), Clue.SIMILAR_MARK, asked
        # A range, since no index serves LIKE in every collation.
        yield with_mark_between, [key + "0", key + "Z" * 8], Clue.PART_OF_MARK, asked
        yield from ((with_marks, padded(each), Clue.SIMILAR_MARK, asked) for each in others)
    if len(text.split()) > 1:
        yield with_marks, padded(perhaps_marks(text)), Clue.PART_OF_MARK, text


def _add_guesses(found: Found, text: str, marks: TypedMarks, limit: int) -> None:
    """The likeliest kind of slip that gives anything, for a mark and for a name."""
    for condition, keys, clue, asked in _mark_guesses(text, marks):
        before = len(found.cards) + len(found.aircraft)
        found.gather([terms.hits_with(condition, keys, clue, asked)], limit)
        if not found.more:
            found.add_aircraft(known_aircraft.without_beacon(condition, keys), clue, asked)
        if len(found.cards) + len(found.aircraft) > before:
            break
    for by_sound in () if marks.is_surely_a_mark or found.more else (False, True):
        before = len(found.cards)
        found.gather([terms.word_hits(typed_words.misspelt(text, by_sound=by_sound), text)], limit)
        if len(found.cards) > before:
            break
