"""An alert that is pasted just after the session ended waits for the officer to sign in again."""

from functools import wraps

from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.views import redirect_to_login
from django.http import HttpRequest, HttpResponseBase

from accounts.access import View
from beacons.sit185 import looks_like_alert

# A stranger can store this much. `rescue/paste.js` keeps a longer paste in the browser.
MAX_KEPT_LENGTH = 32_000
_KEY = "kept_paste"


def keeping_the_paste(view: View) -> View:
    """Does the sign-in middleware's work for this one view, since that would drop the text."""

    @login_not_required
    @wraps(view)
    def guarded(request: HttpRequest) -> HttpResponseBase:
        if request.user.is_authenticated:
            return view(request)
        text = request.POST.get("q", "")
        if len(text) <= MAX_KEPT_LENGTH and looks_like_alert(text):
            request.session[_KEY] = text
        return redirect_to_login(request.get_full_path())

    return guarded


def take_kept_paste(request: HttpRequest) -> str:
    return str(request.session.pop(_KEY, ""))
