"""One random life of a small register: six ELTs' places on three aircraft."""

import random
from contextlib import suppress
from datetime import timedelta
from itertools import product

from django.utils import timezone

from registry.records.errors import Refused
from registry.records.models import Registration, Submission
from tests import cast
from tests.life import desk_steps, form_steps
from tests.life.people import LISTED, People

STEPS = form_steps.STEPS + desk_steps.STEPS
EFFECTS = form_steps.EFFECTS | desk_steps.EFFECTS
AIRCRAFT = ("DZA", "DZB", "DZC")
ELTS = list(product(AIRCRAFT, (0, 1), (112, 113)))  # letters, ELT number, type approval


class NothingToPick(Exception):
    pass


class Life:
    def __init__(self, seed, time_machine, client_of, api_of):
        self.random, self.clock = random.Random(seed), time_machine
        self.people, self.client_of, self.api_of = People(), client_of, api_of
        self.ids = {elt: self._id(*elt) for elt in ELTS}
        self.effects, self.deck = [], []
        self.touched = self.ids[ELTS[0]]  # the ID that the last step was about
        self.highest = {}  # the newest number that each record and owner has had
        self.copy, self.cursor = {}, 0  # of a client that follows the feed
        self.sign_in()
        staff = self.people.staff
        for person, elt in ((0, ELTS[0]), (2, ELTS[4]), (3, ELTS[8])):
            cast.register(self.people.filer(person), staff, form_steps.new_form(self, person, elt))
        for person, elt in ((0, ELTS[2]), (1, ELTS[6])):  # on paper: to be merged, and moved
            cast.register(staff, staff, form_steps.new_form(self, person, elt), new_owner=True)

    @staticmethod
    def _id(letters, number, approval):
        return cast.answers(letters, elt_number=number, type_approval=approval)["beacon"]["hex_id"]

    def step(self):
        """The first of a shuffled deck that takes effect. The others wait for their chance."""
        self.move_clock(timedelta(minutes=1))
        while True:
            for step in self.deck:
                with suppress(Refused, NothingToPick):
                    if effect := step(self):
                        self.deck.remove(step)
                        self.effects.append(effect)
                        print(len(self.effects), effect, self.touched)  # shown if the test fails
                        return
            fresh = self.random.sample(STEPS, len(STEPS))
            self.deck = sorted(fresh, key=self.deck.count, reverse=True)

    def lacks(self, effect):
        """Steps lean towards what has not happened yet, so that a short life has it all."""
        return effect not in self.effects

    def move_clock(self, by):
        self.clock.move_to(timezone.now() + by, tick=False)

    def sign_in(self):
        people = self.people
        self.browsers = {user: self.client_of(user) for user in people.accounts}
        self.programs = {user: self.api_of(user) for user in (*people.accounts, *people.officers)}

    def api(self, user):
        return self.programs[user]

    def chance(self, probability):
        return self.random.random() < probability

    def pick(self, options):
        if not (options := list(options)):
            raise NothingToPick
        return self.random.choice(options)

    def person(self, other_than=None):
        return self.pick(each for each in (0, 1, *range(LISTED)) if each != other_than)

    def officer(self):
        return self.pick(self.people.officers)

    def elt(self, *, free=False):
        taken = Registration.objects.live().values_list("hex_id", flat=True) if free else ()
        elt = self.pick(each for each in ELTS if self.ids[each] not in taken)
        self.touched = self.ids[elt]
        return elt

    def hex_of(self, elt):
        return self.ids[elt]

    def elt_named(self, hex_id):
        return next(elt for elt in ELTS if self.ids[elt] == hex_id)

    def touch(self, record):
        self.touched = record.hex_id
        return record

    def record(self, **filters):
        """A live one. Faults lie where steps meet, so it is often that of the last step."""
        live = list(Registration.objects.live().with_details().filter(**filters).order_by("pk"))
        same = [each for each in live if each.hex_id == self.touched]
        return self.touch(self.pick(same if same and self.chance(0.4) else live))

    def waiting(self):
        return self.touch(self.pick(Submission.objects.open().order_by("pk")))

    def holder(self, record):
        """Who acts for its owner: the account, or staff on paper."""
        account = record.owner.organisation
        return account.members.get() if account else self.people.staff
