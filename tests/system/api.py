"""The calls that the system tests make, over HTTP, as the owner, staff and the officer."""

from itertools import product
from string import ascii_uppercase

from tests import cast

ROLES = {"owner": "owner", "staff": "staff", "rcc": "rcc"}
_letters = map("".join, product("D", ascii_uppercase, ascii_uppercase))


def new_elt():
    """The answers for an ELT that no other test has used, and its hex ID."""
    answers = cast.answers(next(_letters))
    return answers, answers["beacon"]["hex_id"]


class Api:
    def __init__(self, web, tokens, headers=None):
        self.web, self.tokens, self.headers = web, tokens, headers or {}

    def call(self, who, method, path, headers=None, **options):
        headers = self.headers | {"Authorization": f"Bearer {self.tokens[who]}"} | (headers or {})
        return self.web.request(method, f"/api/v1/{path}", headers=headers, **options)

    def get(self, who, path, **query):
        response = self.call(who, "GET", path, params=query)
        assert response.status_code == 200, response.text
        return response

    def try_filing(self, answers, key=None, who="owner"):
        return self.call(who, "POST", "submissions/", {"Idempotency-Key": key}, json=answers)

    def try_approving(self, reference, who="staff"):
        return self.call(who, "POST", f"submissions/{reference}/approve/", json={"note": "Seen."})

    def file(self, answers, key=None):
        response = self.try_filing(answers, key)
        assert response.status_code == 201, response.text
        return response.json()["reference"]

    def approve(self, reference):
        response = self.try_approving(reference)
        assert response.status_code == 200, response.text

    def register(self):
        answers, hex_id = new_elt()
        self.approve(self.file(answers))
        return hex_id

    def look_up(self, hex_id):
        """The statuses of the cards for exactly that ID."""
        cards = self.get("rcc", "lookup/", q=hex_id).json()["matches"]
        return [card["status"] for card in cards if card["match"] == "exact"]
