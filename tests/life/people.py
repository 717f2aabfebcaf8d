"""Who lives in the random register, what they say of themselves, and who may read it."""

import re
from collections import defaultdict
from contextlib import contextmanager

from allauth.account.models import EmailAddress

from accounts.models import RescueCentre, Role, User
from tests import cast

# Two owners with accounts, a workshop's two customers, and two who send paper. The last is
# known from the aircraft register alone.
NAMES = ["Anacleto", "Belmira", "Crispim", "Dulcineia", "Eustaquio", "Felisbela", "Gervasio"]
OWNERS, CUSTOMERS, ON_PAPER, LISTED = (0, 1), (2, 3), (4, 5), 6
SAID = re.compile(r"(?:\+35121|Segredo)(\d)(\d{6})")


def user(name, role, **fields):
    made = User.objects.create_user(f"{name}@example.org", cast.PASSWORD, role=role, **fields)
    EmailAddress.objects.update_or_create(user=made, email=made.email, defaults={"verified": True})
    return made


def person_of(owner):
    return NAMES.index(owner.name)


def email_of(person):
    return f"{NAMES[person].lower()}@example.org"


class People:
    """Each number and remark is new, is higher than the last, and says whose it is."""

    def __init__(self):
        self.staff = user("staff", Role.STAFF)
        self.officers = [
            user(name, Role.RCC, centre=RescueCentre.objects.create(name=name))
            for name in ("north", "south")
        ]
        self.accounts = [user(name, Role.OWNER) for name in ("one", "two", "workshop", "heir")]
        one, two, self.workshop, self.heir = self.accounts
        self.agents = {0: one, 1: two, 2: self.workshop, 3: self.workshop}
        self.said = 0
        self.readers = defaultdict(set)  # addresses, by (person, number of what was said)

    def filer(self, person):
        return self.agents.get(person, self.staff)

    def _say(self, person, typist):
        self.said += 1
        readers = {email_of(person), self.filer(person).email, (typist or self.staff).email}
        self.readers[person, self.said] = readers
        return f"{person}{self.said:06}"

    def number(self, person, typist=None):
        return f"+35121{self._say(person, typist)}"

    def words(self, person, typist=None):
        return f"Segredo{self._say(person, typist)}"

    def owner(self, person, typist=None):
        return cast.OWNER | {
            "name": NAMES[person],
            "address": f"Rua de {NAMES[person]}, 1",
            "email": email_of(person),
            "phone_work": self.number(person, typist),
        }

    def contacts(self, person, typist=None):
        return [{"name": self.words(person, typist), "phone": self.number(person, typist)}]

    def desk(self, person):
        return {"operations_contact": self.words(person), "operations_phone": self.number(person)}

    def entrust(self, person, account):
        """The new account may read all. The old one keeps what it knew, and learns no more."""
        self.agents[person] = account
        for readers in self.readers.values():
            if email_of(person) in readers:
                readers.add(account.email)

    @contextmanager
    def on_behalf_of(self, seller):
        """What is said of a buyer in a seller's name is the seller's to read too."""
        start = self.said
        yield
        for (_person, number), readers in self.readers.items():
            if number > start:
                readers |= {email_of(seller), self.filer(seller).email}

    def told(self, text):
        return {(int(a), int(b)) for a, b in SAID.findall(re.sub(r"\s", "", text))}

    def leaks(self, text, reader):
        """What the text tells that address of somebody who is none of its business."""
        known = {person for (person, _n), readers in self.readers.items() if reader in readers}
        found = [said for said in self.told(text) if reader not in self.readers[said]]
        strangers = (name for person, name in enumerate(NAMES) if person not in known)
        return found + [name for name in strangers if name.lower() in text.lower()]
