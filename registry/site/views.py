import sys
from contextlib import suppress

from django.conf import settings
from django.contrib.auth.decorators import login_not_required
from django.contrib.auth.models import AnonymousUser
from django.db import DatabaseError, Error, transaction
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.http import url_has_allowed_host_and_scheme
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.models import User
from registry.language.middleware import API_PREFIX
from registry.site import menus, public_texts
from registry.site.layout import THEME_COOKIE, THEMES, Layout, layout
from registry.site.models import PublicText
from registry.site.outages import outage_response

A_YEAR = 365 * 24 * 3600


@login_not_required
@require_safe
def home(request: HttpRequest) -> HttpResponse:
    if isinstance(request.user, User):
        return redirect(next(iter(menus.MAIN[request.user.role])))
    return render(request, "site/home.html")


@login_not_required
@require_POST
def preferences(request: HttpRequest) -> HttpResponse:
    """Keep the choice of language or theme, and go back to the page it was made on."""
    back = request.POST.get("next", "")
    is_ours = back.startswith("/") and url_has_allowed_host_and_scheme(back, allowed_hosts=None)
    response = redirect(back if is_ours and back.isprintable() else "home")

    def remember(name: str, value: str) -> None:
        secure = settings.SESSION_COOKIE_SECURE
        response.set_cookie(name, value, A_YEAR, secure=secure, httponly=True, samesite="Lax")

    if (theme := request.POST.get("theme", "")) in THEMES:
        remember(THEME_COOKIE, theme)
    if (language := request.POST.get("language", "")) in dict(settings.LANGUAGES):
        remember(settings.LANGUAGE_COOKIE_NAME, language)
        if isinstance(request.user, User):
            # On a read-only standby the pages still change language; only mail does not.
            with suppress(DatabaseError), transaction.atomic():
                User.objects.filter(pk=request.user.pk).update(language=language)
    return response


@login_not_required
@require_safe
def public_text(request: HttpRequest, page: str) -> HttpResponse:
    """The help page has the rescue centre's number, so it shows even without the database."""
    try:
        wording = public_texts.wording_for(page, request.LANGUAGE_CODE)
        shown = Layout(request)
    except Error:
        if page != PublicText.Page.HELP:
            raise
        wording = public_texts.draft_in(page, request.LANGUAGE_CODE)
        shown = Layout(request, use_database=False)
    context = {
        "layout": shown,
        "page": PublicText.Page(page),
        "wording": wording,
        "html": public_texts.as_html(wording.text, shown.details),
        "details": public_texts.shown_details(shown.details),
    }
    return render(request, "site/public_text.html", context)


@login_not_required
def privacy(request: HttpRequest) -> HttpResponse:
    return public_text(request, PublicText.Page.PRIVACY)


def server_error(request: HttpRequest) -> HttpResponse:
    """Rendered without the request, whose user may be in the database that has just failed."""
    if outage := outage_response(request, sys.exception()):
        return outage
    if request.path.startswith(API_PREFIX):
        detail = _("Something went wrong on our side")
        return JsonResponse({"code": "server_error", "detail": detail, "findings": []}, status=500)
    request.user = AnonymousUser()
    page = render_to_string("500.html", layout(request, use_database=False))
    return HttpResponse(page, status=500)
