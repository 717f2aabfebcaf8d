import pytest

from registry.records.casework.decide import approve
from registry.records.casework.invitations import claim_records
from registry.records.casework.merging import merge_owners
from registry.records.casework.moving import move_records
from registry.records.casework.undo import undo_change
from registry.records.errors import Conflict, Refused
from registry.records.lookup.owner_names import share_an_owner
from registry.records.models import Aircraft, Owner, Registration
from registry.records.reports.duplicate_owners import likely_duplicates
from registry.records.reports.history import events_visible_to
from tests import cast
from tests.records.test_undo import assert_replays

TWIN = {"name": "AEROCLUBE DE EXEMPLO, Lda.", "phone_work": "+351210000050", "fax": "+351210000051"}


@pytest.fixture
def how(staff):
    return {"by": staff, "channel": "web", "reason": "Seen."}


@pytest.fixture
def twin(registration, outsider, staff):
    """The same club in another account, with a second ELT on the same aircraft."""
    form = cast.answers(elt_number=1, owner=TWIN, aircraft={"colour": "Verde"})
    return cast.register(outsider, staff, form)


def test_a_merge_leaves_one_owner_with_every_record(
    registration, twin, owner, outsider, staff, how
):
    waiting = cast.file(outsider, cast.change(twin, beacon={"model": "B"}))

    kept = merge_owners(registration.owner, twin.owner, **how)

    assert (kept.name, kept.phone_work, kept.fax) == (
        cast.OWNER["name"],
        "+351210000001",
        TWIN["fax"],
    )
    assert Owner.objects.exclude(name="").get() == kept
    assert Aircraft.objects.get().colour == "Verde"
    assert Registration.objects.visible_to(owner).count() == 2
    assert events_visible_to(owner).filter(registration=twin, action="registered").exists()
    assert not events_visible_to(outsider).exists()
    assert twin.events.last().before["owner"]["phone_work"] == TWIN["phone_work"]
    assert_replays()
    with pytest.raises(Conflict, match="cannot be undone"):
        undo_change(twin, **how)
    with pytest.raises(Conflict, match="merged"):
        merge_owners(kept, twin.owner, **how)
    approve(waiting, by=staff, note="Checked.")
    assert cast.fresh(twin).model == "B"


def test_staff_choose_the_answers_and_a_lone_account_is_kept(registration, staff, owner, how):
    paper = cast.register(staff, staff, cast.answers("DZY", owner=TWIN))

    kept = merge_owners(paper.owner, registration.owner, take=["name"], **how)

    assert (kept.name, kept.phone_work) == (cast.OWNER["name"], TWIN["phone_work"])
    assert Registration.objects.visible_to(owner).count() == 2
    assert_replays()


def test_likely_duplicates_are_alike_in_name(db):
    people = [
        {"name": "Aero Exemplo, S.A.", "email": "a@example.org"},
        {"name": "AERO EXEMPLO", "email": "a@example.org"},
        {"name": "Manuel Fictício", "phone_home": "+351210000001"},
        {"name": "Manoel Ficticio", "phone_work": "+351210000001"},
        {"name": "Oficina Imaginária", "phone_work": "+351210000001"},
    ]
    pks = [Owner.objects.create(**each).pk for each in people]

    assert [(pair.first, pair.second, pair.clues) for pair in likely_duplicates()] == [
        (pks[0], pks[1], ("name", "email")),
        (pks[2], pks[3], ("phone",)),
    ]


@pytest.mark.parametrize(
    ("ours", "theirs", "agree"),
    [
        ("Aviação Exemplo, Lda.", "AVIACAO EXEMPLO UNIPESSOAL LDA", True),
        ("Exempelflyg AB", "Aktiebolaget Exempelflyg", True),
        ("Voorbeeld B.V.B.A.", "voorbeeld bv", True),
        ("Aeroclube de Exemplo", "Aero Clube de Exemplo", True),
        ("Maria Sá Costa", "COSTA, Maria Sá", True),
        ("Rui Costa", "Ana Reis e Rui Costa", True),
        ("Rui Costa", "ANA REIS|123|50;RUI COSTA|456|50", True),
        ("Silva & Filhos, Lda", "Silva e Filhos", True),
        ("Silva & Filhos, Lda", "Costa & Filhos, Lda", False),
        ("Rui Costa", "Rui Costa Reis", False),
        ("Exemplo Norte, S.A.", "Exemplo Sul, S.A.", False),
    ],
)
def test_names_agree_whatever_their_case_accents_and_company_form(ours, theirs, agree):
    assert share_an_owner(ours, theirs) is agree


def test_records_move_to_an_heirs_account(registration, owner, outsider, how):
    move_records(registration.owner, email="Outsider@example.org", replace_email=True, **how)

    record = cast.fresh(registration)
    assert record.is_held_by(outsider) and not record.is_held_by(owner)
    assert (record.owner.email, record.contacts) == (outsider.email, registration.contacts)
    assert (record.events.last().action, record.events.last().reason) == ("moved", "Seen.")
    assert_replays()


def test_an_address_without_an_account_is_invited(registration, owner, outsider, staff, how, sweep):
    cast.register(owner, staff, cast.answers("DZY", **cast.BUYER))
    sweep()

    moved = move_records(registration.owner, email="new@example.org", whole_account=True, **how)

    assert not Registration.objects.visible_to(owner).exists()
    assert {mail.to[0] for mail in sweep()} == {"new@example.org"}
    claim_records(moved.invitation, by=outsider, channel="web")
    assert cast.fresh(registration).is_held_by(outsider)


@pytest.mark.parametrize("email", ["staff@example.org", "owner@example.org", "nobody"])
def test_records_move_only_to_another_owners_account(email, registration, owner, how):
    with pytest.raises(Refused):
        move_records(registration.owner, email=email, **how)

    assert cast.fresh(registration).is_held_by(owner)
