"""Fills an empty registry with about sixty fictitious ELTs, in the State's own language."""

from django.utils import timezone, translation

from accounts.models import RescueCentre, Role, User
from accounts.users import seed_centres
from registry.language.middleware import default_language
from registry.operations.demo.story import Story
from registry.records.due import Job
from registry.records.models import DueWork

SIGN_INS = [(role, f"{role}@example.org", "demo-406-MHz") for role in Role.values]


def populate() -> None:
    seed_centres()
    with translation.override(default_language()):
        users = {
            role: User.objects.create_user(
                email,
                password,
                role=role,
                name=translation.gettext("%(role)s (demo)") % {"role": Role(role).label},
                centre=RescueCentre.objects.first() if role == Role.RCC else None,
            )
            for role, email, password in SIGN_INS
        }
        Story(users[Role.OWNER], users[Role.STAFF], users[Role.RCC]).tell()
    # The story's mail would have gone out at the time. Proofs for the post are still to sort.
    DueWork.objects.filter(due_at__lte=timezone.now()).exclude(job=Job.PROOF).delete()
