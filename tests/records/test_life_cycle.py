"""Random lives of one aircraft's two ELTs, with forms decided in any order."""

import json
from contextlib import suppress
from itertools import count

from django.db import transaction
from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, invariant, rule, run_state_machine_as_test

from registry.records.casework import decide
from registry.records.casework.submit import resubmit
from registry.records.errors import Refused
from registry.records.models import Registration, Submission
from registry.records.reports import history
from tests import cast

ELTS = st.sampled_from([0, 1])
PICK = st.integers(0, 5)
RUNS = settings(
    max_examples=3,
    stateful_step_count=20,
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)


class Life(RuleBasedStateMachine):
    """Each new number is higher than the last, and its seventh digit says whose it is."""

    def __init__(self, owners, staff):
        super().__init__()
        self.owners, self.staff, self.numbers, self.highest = owners, staff, count(1), {}
        self.start = transaction.savepoint()
        for elt in (0, 1):
            filed = cast.answers(elt_number=elt, **self.people(0))
            cast.register(owners[0], staff, filed, owner=self.known(0))

    def teardown(self):
        transaction.savepoint_rollback(self.start)

    def number(self, side):
        return f"+35121{side}{next(self.numbers):06}"

    def people(self, side):
        return {
            "owner": {"name": f"Dono {side}", "phone_work": self.number(side)},
            "contacts": [{"name": "Contacto", "phone": self.number(side)}],
        }

    def known(self, side):
        """Each form has a new number, so it must name its owner or make a namesake."""
        return self.owners[side].organisation.owners.order_by("pk").first()

    def live(self, elt):
        record = Registration.objects.live().with_details().filter(elt_number=elt).first()
        return record, int(bool(record and record.is_held_by(self.owners[1])))

    def file(self, side, form):
        with suppress(Refused):
            cast.file(self.owners[side], form, owner=self.known(side))

    @rule(elt=ELTS, part=st.sampled_from(["owner", "contacts"]), waits=st.booleans())
    def change(self, elt, part, waits):
        record, side = self.live(elt)
        if record:
            more = {"aircraft": {"colour": f"Cor {next(self.numbers)}"}} if waits else {}
            self.file(side, cast.change(record, **{part: self.people(side)[part]}, **more))

    @rule(elt=ELTS)
    def buy(self, elt):
        record, side = self.live(elt)
        if record:
            self.file(1 - side, cast.change(record, "ownership_change", **self.people(1 - side)))

    @rule(elt=ELTS)
    def replace_or_register(self, elt):
        """A replacement is filled in from the record, as the owner's form does it."""
        record, side = self.live(elt)
        if record:
            known = {"owner": record.owner.answers(), "contacts": record.contacts}
            self.file(side, cast.answers(elt_number=elt, replaces=record.hex_id, **known))
        else:
            self.file(side, cast.answers(elt_number=elt, **self.people(side)))

    @rule(elt=ELTS)
    def deregister(self, elt):
        record, side = self.live(elt)
        if record:
            self.file(side, cast.change(record, "deregistration", reason="lost"))

    @rule(pick=PICK, how=st.sampled_from(["approve", "approve", "return", "resubmit"]))
    def decide(self, pick, how):
        if not (waiting := list(Submission.objects.open().order_by("-pk"))):
            return
        form = waiting[pick % len(waiting)]
        with suppress(Refused):
            if how == "approve":
                decide.approve(form, by=self.staff, note="Checked.")
            elif form.status == "pending":
                decide.return_with_question(form, by=self.staff, question="Sure?")
        with suppress(Refused):
            if how == "resubmit":
                resubmit(form, form.answers, by=form.filed_by)

    @invariant()
    def the_desk_gets_the_holders_newest_numbers(self):
        for record in Registration.objects.live().with_details():
            side = int(record.is_held_by(self.owners[1]))
            for key, number in (
                ((record.pk, side), record.contacts[0]["phone"]),
                (record.owner_id, record.owner.phone_work),
            ):
                assert number.startswith(f"+35121{side}")
                assert number >= self.highest.get(key, "")
                assert number[1:] in record.search_text
                self.highest[key] = number

    @invariant()
    def the_history_ends_with_the_record_and_a_live_one_has_its_proof(self):
        for record in Registration.objects.with_details():
            assert record.events.last().after == record.snapshot()
            names = record.proofs.filter(superseded_at=None).values_list("owner_name", flat=True)
            assert list(names) == [record.owner.name] * record.is_live

    @invariant()
    def neither_side_reads_the_others_numbers(self):
        for side, user in enumerate(self.owners):
            seen = [(history.before_for(e, user), e.after) for e in history.events_visible_to(user)]
            seen += Submission.objects.visible_to(user).values_list("answers", "findings")
            assert f"+35121{1 - side}" not in json.dumps(seen)


def test_any_order_of_forms_and_decisions_keeps_the_register_true(owner, outsider, staff):
    run_state_machine_as_test(lambda: Life([owner, outsider], staff), settings=RUNS)
