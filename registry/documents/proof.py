"""The proof of registration: a letter with a decal to cut out."""

from collections.abc import Iterable
from dataclasses import dataclass

from django.conf import settings
from django.http import HttpResponse
from django.urls import reverse
from django.utils import translation

from registry.documents.rendering import document_response, render_pdf
from registry.language import country_name
from registry.language.plb_wording import worded_for
from registry.records.answers.choices import BEACON_TYPES
from registry.records.models import Owner, Proof
from registry.state import current_state

TEMPLATE = "documents/proof.html"


def postal_lines(owner: Owner, name: str) -> list[str]:
    state = current_state()
    lines = [name, owner.address, f"{owner.postal_code} {owner.city}".strip()]
    if owner.country not in ("", state.code):
        with translation.override(state.form_languages[0]):
            lines.append(country_name(owner.country).upper())
    return [line for line in lines if line]


@dataclass(frozen=True)
class Letter:
    proof: Proof

    def address(self) -> list[str]:
        return postal_lines(self.proof.registration.owner, self.proof.owner_name)

    def hex_groups(self) -> list[str]:
        hex_id = self.proof.hex_id
        size = 6 if len(hex_id) == 23 else 5
        return [hex_id[start : start + size] for start in range(0, len(hex_id), size)]

    def beacon_type(self) -> object:
        return BEACON_TYPES.get(self.proof.type, "")

    def url(self) -> str:
        return settings.ELT_BASE_URL + reverse("documents:verify", args=[self.proof.token])


def proof_filename(proof: Proof) -> str:
    return f"proof-{proof.hex_id}.pdf"


def proof_pdf(proof: Proof) -> bytes:
    """One A4 page. Raises `PdfUnavailable` on a server without Pango."""
    with worded_for(proof.type):
        return render_pdf(TEMPLATE, {"letters": [Letter(proof)]})


def proof_response(proof: Proof) -> HttpResponse:
    with worded_for(proof.type):
        return document_response(TEMPLATE, {"letters": [Letter(proof)]}, proof_filename(proof))


def batch_response(proofs: Iterable[Proof]) -> HttpResponse:
    """A page each, for window envelopes. Whoever prints them is not their reader."""
    context = {
        "letters": [Letter(proof) for proof in proofs],
        "languages": current_state().form_languages,
    }
    return document_response(TEMPLATE, context, "proofs.pdf")
