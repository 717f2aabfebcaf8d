from tests.access.routes import ANYONE, HOLDER, RCC, STAFF, Route


def with_logo(settings):
    settings.ELT_AUTHORITY_LOGO = settings.ASSETS_DIR / "static" / "mark.svg"
    return []


ROUTES = [
    Route(
        "documents:proof", get=HOLDER | STAFF | RCC, args=lambda registration: [registration.hex_id]
    ),
    Route("documents:form", get=HOLDER | STAFF, args=lambda submission: [submission.reference]),
    Route(
        "documents:verify", get=ANYONE, args=lambda registration: [registration.proofs.get().token]
    ),
    Route("documents:blank_form", get=ANYONE),
    Route("documents:logo", get=ANYONE, args=with_logo),
]
