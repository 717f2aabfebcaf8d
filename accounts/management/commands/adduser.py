from argparse import ArgumentParser
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import BaseCommand, CommandError
from django.db import transaction
from django.forms import CharField

from accounts.forms import EmailField
from accounts.models import RescueCentre, Role
from accounts.tokens import issue_token
from accounts.users import add_user, is_taken, password_link, seed_centres


class Command(BaseCommand):
    help = "Create a user, and print a link at which they set their password."

    def add_arguments(self, parser: ArgumentParser) -> None:
        parser.add_argument("email", metavar="EMAIL")
        parser.add_argument("--role", required=True, choices=Role.values)
        parser.add_argument("--name", default="", help="the person's name")
        parser.add_argument("--centre", help="an RCC user's rescue centre; the first by default")
        parser.add_argument(
            "--token", action="store_true", help="also print an API token, as the last line"
        )

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            email = EmailField().clean(options["email"])
        except ValidationError:
            raise CommandError(f"{options['email']!r} is not an e-mail address.") from None
        try:
            name = CharField(max_length=200, required=False).clean(options["name"])
        except ValidationError:
            raise CommandError("A name can have 200 characters at most.") from None
        role = Role(options["role"])

        with transaction.atomic():
            if is_taken(email):
                raise CommandError(f"{email} already has an account.")
            user = add_user(email, role=role, name=name, centre=centre(role, options["centre"]))
            token = issue_token(user, name="adduser") if options["token"] else None

        self.stdout.write(f"Created {email} with the role {role}.")
        self.stdout.write("Set the password within three days at:")
        self.stdout.write(password_link(user))
        if token:
            self.stdout.write(f"API token, shown only this once:\n{token}")


def centre(role: Role, name: str | None) -> RescueCentre | None:
    if role != Role.RCC:
        if name:
            raise CommandError("Only an RCC user belongs to a centre; leave out --centre.")
        return None
    seed_centres()
    centres = list(RescueCentre.objects.order_by("pk"))
    for known in centres:
        if name is None or known.name.casefold() == name.strip().casefold():
            return known
    names = "; ".join(known.name for known in centres)
    raise CommandError(f"There is no centre {name!r}. The centres are: {names}.")
