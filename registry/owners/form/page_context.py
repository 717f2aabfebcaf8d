"""What a page shows besides its fields."""

from typing import Any

from django.utils.translation import gettext_lazy as _

from beacons import DecodeError, decode
from beacons.codec import clean_hex, summary
from beacons.filing import Kind
from beacons.findings import Level
from beacons.marks import mark_key
from registry.owners.form.airports import airports_in
from registry.owners.form.draft_progress import Filling, fingerprint
from registry.owners.form.other_elts import reach
from registry.owners.form.pages import CHECK, HEX_ID, Page, needs_licence
from registry.records.answers.choices import KINDS
from registry.records.answers.items import ITEMS, SECTION_TITLES
from registry.records.assessment.people import OTHER_ELTS
from registry.shared_pages.answer_fields import in_form_languages
from registry.shared_pages.answer_rows import (
    SECTION_NUMBERS,
    Row,
    Section,
    answer_sections,
    binary_rows,
    changed_sections,
)
from registry.state import current_state

ID_LENGTH = 15


def page_context(filling: Filling, page: Page) -> dict[str, Any]:
    step = filling.pages.index(page)
    context = {
        "draft": filling.draft,
        "filling": filling,
        "page": page,
        "step": step + 1,
        "headings": {
            name: in_form_languages(title, SECTION_NUMBERS[name])
            for name, title in SECTION_TITLES.items()
        },
        "back": filling.url(filling.pages[step - 1]) if step else "",
    }
    match page.name:
        case "id":
            context |= explanation(filling)
            context["kind_label"] = in_form_languages(ITEMS["kind"].label, ITEMS["kind"].number)
            context["kinds"] = {kind: in_form_languages(label) for kind, label in KINDS.items()}
        case "elt":
            context["binary"] = _binary(filling)
            context["summary"] = explanation(filling).get("summary")
        case "aircraft":
            context["airports"] = airports_in(current_state().code)
        case "check":
            context |= _summary(filling) | reach(filling)
    return context


def explanation(filling: Filling) -> dict[str, Any]:
    """What the ID on the first page says, and whether it fits the mark."""
    typed = clean_hex(filling.draft.hex_id)[:200]
    if len(typed) < ID_LENGTH and set(typed) <= set("0123456789ABCDEF"):
        return {"typed_so_far": len(typed)}
    findings = [
        finding
        for finding in filling.findings_on(filling.pages[0])
        if finding.code not in ("required", "aircraft_not_given")
    ]
    try:
        decoded = decode(typed)
    except DecodeError:
        decoded = None
    is_sound = all(finding.level is Level.NOTE for finding in findings)
    # A buyer's ID is judged against the holder's record, of which nothing may be told.
    agrees = is_sound and filling.draft.kind == Kind.NEW and not filling.needs_whole_id
    return {
        "typed_id": decoded.hex_id if decoded and decoded.is_message else typed,
        "decoded": decoded,
        # An address read off this page and typed in as the aircraft's would vouch for a slip.
        "summary": decoded and summary(decoded, with_address=bool(agrees)),
        "may_be_miscoded": filling.may_be_miscoded,
        "id_findings": findings,
        "positions": {n for f in findings if f.field == HEX_ID for n in f.positions},
        "codes": {finding.code for finding in findings},
        "agrees_with": filling.answers.get("aircraft", {}).get("mark") if agrees else "",
        "seen": fingerprint(findings),
    }


def _binary(filling: Filling) -> list[Row]:
    """Not while the address in the ID is in doubt, as it could be copied from here too."""
    is_doubted = any(finding.code.startswith("address_") for finding in filling.findings)
    return [] if is_doubted else binary_rows(filling.draft.hex_id)


def authority_section() -> str:
    return in_form_languages(_("For the authority’s use"), "6")


def is_half_typed(mark: str) -> bool:
    series = current_state().marks
    return len(mark_key(mark)) < len(series.prefix) + series.length


def _summary(filling: Filling) -> dict[str, Any]:
    on_this_page = filling.findings_on(filling.pages[-1])
    findings = [
        (finding, filling.url_of(finding.field))
        for finding in filling.findings
        if not (finding in on_this_page and finding.level is Level.ERROR)
        and finding.code != OTHER_ELTS  # the page lists them
    ]
    expected, sections = needs_licence(filling.draft, filling.typed), _sections(filling)
    return {
        "findings": findings,
        "sections": sections,
        "licence": filling.licence if expected else None,
        "licence_url": filling.url_of("licence"),
        "other_pages": [
            (page, filling.url(page))
            for page in filling.pages[:-1]
            if not any(section.url == filling.url(page) for section in sections)
            and page.name != "id"
        ],
        "binary": _binary(filling) if filling.draft.kind == Kind.NEW else [],
        "authority_section": authority_section() if current_state().uses_inac_form else "",
    }


def _sections(filling: Filling) -> list[Section]:
    draft, proposal = filling.draft, filling.assessment.proposal
    if draft.registration and draft.kind == Kind.INFORMATION_CHANGE:
        sections = changed_sections(draft.registration.details(), proposal.details)
    else:
        sections = answer_sections(proposal.answers)
    for section in sections:
        page = filling.page(PAGE_OF_SECTION[section.name])
        section.url = filling.url(page) if page else ""
        section.rows = [
            row for row in section.rows if filling.page_of(row.path) != filling.page(CHECK)
        ]
        for row in section.rows:
            if filling.page_of(row.path) != page:
                row.url = filling.url_of(row.path)
    return [section for section in sections if section.rows]


PAGE_OF_SECTION = {
    "beacon": "elt",
    "owner": "people",
    "contacts": "people",
    "aircraft": "aircraft",
    "": "reason",
}
