"""Fills an empty registry with about sixty fictitious ELTs, in the State's own language."""

from django.utils import timezone, translation

from accounts.authority import THE_ROW, default_authority
from accounts.models import AuthoritySettings, RescueCentre, Role, User
from accounts.users import seed_centres
from registry.language.middleware import default_language
from registry.operations.demo import invented
from registry.operations.demo.old_sheet import upload_old_sheet
from registry.operations.demo.story import Story
from registry.records.due import Job
from registry.records.models import DueWork
from registry.site.formats import telephone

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
        _name_the_authority()
        Story(users[Role.OWNER], users[Role.STAFF], users[Role.RCC]).tell()
        upload_old_sheet(users[Role.STAFF])
    # The story's mail would have gone out at the time. Proofs for the post are still to sort.
    DueWork.objects.filter(due_at__lte=timezone.now()).exclude(job=Job.PROOF).delete()


def _name_the_authority() -> None:
    """Only where the environment is silent."""
    details = {
        "email": "registry@example.org",
        "phone": telephone(invented.phone(990)),
        "rescue_phone": telephone(invented.phone(991)),
    }
    unset = {name: details[name] for name in details if not getattr(default_authority(), name)}
    AuthoritySettings.objects.create(pk=THE_ROW, **unset)
