from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.views.decorators.cache import cache_control, never_cache
from django.views.decorators.http import require_safe

from accounts.access import UserRequest, for_roles
from accounts.authority import current_logo
from accounts.models import Role
from registry.documents.paper_form import blank_form_response, filled_form_response
from registry.documents.proof import proof_response
from registry.records.access_log import log_access
from registry.records.entering.proofs import current_proof
from registry.records.models import AccessLog, Channel, Proof, Registration, Submission


@require_safe
def proof(request: UserRequest, hex_id: str) -> HttpResponse:
    registration = Registration.objects.visible_to(request.user).for_hex(hex_id).first()
    if registration is None:
        raise Http404
    current = current_proof(registration)
    if current is None:
        last = get_object_or_404(registration.proofs.order_by("-pk")[:1])
        return redirect("documents:verify", last.token)
    _log(request, registration.hex_id)
    return proof_response(current)


@login_not_required
@require_safe
@never_cache
def verify(request: HttpRequest, token: str) -> HttpResponse:
    """Behind the QR code. It repeats what is on the decal, and names nobody."""
    found = get_object_or_404(Proof.objects.select_related("registration"), token=token)
    if found.superseded_at is None:
        standing = "stands"
    else:
        standing = "superseded" if found.registration.is_live else "ended"
    response = render(request, "documents/verify.html", {"proof": found, "standing": standing})
    response["X-Robots-Tag"] = "noindex"
    return response


@for_roles(Role.OWNER, Role.STAFF)
@require_safe
def filled_form(request: UserRequest, reference: str) -> HttpResponse:
    submission = get_object_or_404(Submission.objects.visible_to(request.user), reference=reference)
    _log(request, submission.hex_id, reference)
    return filled_form_response(submission, request.user)


@login_not_required
@require_safe
def blank_form(request: HttpRequest) -> HttpResponse:
    return blank_form_response()


@login_not_required
@require_safe
@cache_control(max_age=3600)
def logo(request: HttpRequest) -> HttpResponse:
    if not (found := current_logo()):
        raise Http404
    # An SVG that is opened by itself may style itself, and do nothing else.
    policy = "default-src 'none'; style-src 'unsafe-inline'; img-src data:; sandbox"
    return HttpResponse(found[0], found[1], headers={"Content-Security-Policy": policy})


def _log(request: UserRequest, hex_id: str, query: str = "") -> None:
    if not request.user.is_owner:
        log_access(
            request.user, AccessLog.Action.RECORD, Channel.WEB, query=query, hex_ids=[hex_id]
        )
