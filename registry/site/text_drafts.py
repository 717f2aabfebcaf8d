"""The drafts of the public pages, as Markdown in the active language.

`{name}` stands for one of the authority's details, and `[[words]]` is a blank for it to fill.
"""

from collections.abc import Iterator

from django.urls import reverse
from django.utils.translation import gettext as _

from registry.site.models import PublicText


def draft(page: str) -> str:
    paragraphs = {
        PublicText.Page.HELP.value: _help,
        PublicText.Page.PRIVACY.value: _privacy,
        PublicText.Page.ACCESSIBILITY.value: _accessibility,
    }
    return "\n\n".join(paragraphs[page]())


def _heading(words: str) -> str:
    return f"## {words}"


def _blank(what: str) -> str:
    return f"[[{what}]]"


def _help() -> Iterator[str]:
    yield _heading(_("My beacon went off by accident"))
    steps = (
        _("Switch it off, or reset it."),
        _(
            "Ring the rescue centre at once on {rescue_phone}, or tell air traffic services. "
            "Do so even if it was on for only a moment: until they hear from you, they search."
        ),
        _("Give the aircraft’s mark, where it is, and the hex ID if you have it."),
        _("Have a workshop check the beacon and its battery."),
    )
    yield "\n".join(f"{number}. {step}" for number, step in enumerate(steps, start=1))

    yield _heading(_("I no longer have the e-mail address of my account"))
    yield _(
        "If you know your password, sign in with the old address and [change it](%(link)s). If a "
        "colleague is in the account, they can invite your new address."
    ) % {"link": reverse("account_email")}
    yield _(
        "Otherwise ring the registry on {phone}, or write to {email}. Staff will check who you "
        "are, and move your beacons to a new account. Your registration stands meanwhile, and "
        "they can change a telephone number for you."
    )

    yield _heading(_("The owner has died, and I am the heir"))
    yield _(
        "You do not need their password. Create an account of your own, and [report a change of "
        "ownership](%(link)s) with the hex ID from the beacon’s label. Say in the remarks that you "
        "are the heir. Staff may ask for proof."
    ) % {"link": reverse("owners:buy")}
    yield _(
        "If the estate is not yet settled, ring the registry on {phone} and name somebody whom "
        "the rescue centre can ring. Do not throw a beacon away with its battery in it."
    )

    yield _heading(_("My beacon has another country’s code"))
    yield _(
        "The country code in a hex ID tells a rescue centre whose register to ask, so this "
        "register cannot take that beacon. [Decode the ID](%(link)s) to see the country."
    ) % {"link": reverse("public:decode")}
    yield _(
        "If the aircraft is registered here, have an avionics shop [recode the beacon](%(link)s), "
        "then register its new ID. Until then, keep your telephone numbers up to date in the other "
        "country’s register. If the aircraft is registered there, so is the beacon."
    ) % {"link": reverse("public:code")}


def _privacy() -> Iterator[str]:
    yield _("The data in this register serves search and rescue, and nothing else.")
    yield _heading(_("Who is responsible"))
    yield _("The controller is {name}, {address}. You can write to {email}.")
    yield _("Data protection officer: %(blank)s") % {"blank": _blank(_("name and contact details"))}
    yield _heading(_("The legal basis"))
    yield _blank(_("the law that has the authority keep this register"))
    yield _heading(_("What is held"))
    yield _(
        "For each beacon: its hex ID, the aircraft, the owner or operator, the emergency contacts, "
        "the documents sent with it and the history of changes. For each account: a name, an "
        "e-mail address and a language."
    )
    yield _("Tell the people whom you name as emergency contacts that you have done so.")
    yield _heading(_("Who sees it"))
    yield _(
        "The members of your organisation, the registry’s staff and the rescue centres. Every "
        "look-up by a rescue centre is logged. The page behind the QR code on a decal shows no "
        "personal data."
    )
    yield _(
        "When a beacon is activated, its record may be passed to the rescue services that handle "
        "the alert, in any country."
    )
    yield _heading(_("How long it is kept"))
    yield _(
        "A beacon can still fire after it is de-registered, so its last contacts stay findable. "
        "The personal data is erased %(years)s years after de-registration."
    ) % {"years": "{retention_years}"}
    yield _heading(_("What you can do"))
    yield _(
        "Once signed in, you can correct your details, download all the data held on your "
        "organisation, and close your account. For anything else, write to the authority named at "
        "the foot of this page."
    )
    yield _(
        "Anybody named in the register may ask to see their data, to have it corrected, erased or "
        "restricted, and may object to its use. You can complain to: %(blank)s"
    ) % {"blank": _blank(_("the data protection authority, and how to reach it"))}
    yield _heading(_("Cookies"))
    yield _(
        "Cookies keep you signed in, protect the forms, and remember your language and theme. "
        "There is no tracking, and nothing is loaded from other sites."
    )


def _accessibility() -> Iterator[str]:
    yield _(
        "{name} wants everybody to be able to use this site. The rules that apply: %(blank)s"
    ) % {"blank": _blank(_("the national law, such as that for Directive (EU) 2016/2102"))}
    yield _heading(_("How far the site conforms"))
    yield _("Conformity with WCAG 2.1, level AA: %(blank)s") % {
        "blank": _blank(_("full, partial or none, as your assessment found"))
    }
    yield _heading(_("What is not accessible"))
    faults = (
        _(
            "The PDF form and proof are not tagged for screen readers. The pages give the same "
            "data."
        ),
        _("Files that users upload, such as scans, may not be accessible."),
        _blank(_("whatever else your assessment found")),
    )
    yield "\n".join(f"- {fault}" for fault in faults)
    yield _heading(_("How it was assessed"))
    yield _(
        "The software’s pages are tested automatically with axe-core, which cannot find every "
        "barrier. This site was assessed as follows: %(blank)s"
    ) % {"blank": _blank(_("the date, the method, and who did it"))}
    yield _heading(_("Tell us of a barrier"))
    yield _("Write to {email}, or ring {phone}. You can also register a beacon on paper.")
    yield _("If our answer does not satisfy you, you can complain to: %(blank)s") % {
        "blank": _blank(_("the enforcement body, and how to reach it"))
    }
