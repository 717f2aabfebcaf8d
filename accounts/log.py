"""The administrators' log: who did what to which user or token."""

from accounts.models import AccountEvent, User

Action = AccountEvent.Action


def record(user: User, action: Action, *, by: User | None = None, **details: object) -> None:
    """Call it in the transaction that makes the change. `by` is None for the server itself."""
    AccountEvent.objects.create(user=user, action=action, actor=by, details=details)


def described(user: User) -> dict[str, str]:
    """What an administrator can set."""
    centre = user.centre.name if user.centre else ""
    return {"name": user.name, "email": user.email, "role": str(user.role), "centre": centre}


def record_change(user: User, before: dict[str, str], *, by: User | None = None) -> None:
    """`before` is what `described` gave."""
    after = {name: value for name, value in described(user).items() if value != before[name]}
    if after:
        record(user, Action.CHANGED, by=by, before={n: before[n] for n in after}, after=after)
