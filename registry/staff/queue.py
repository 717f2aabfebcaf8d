"""Lists of submissions."""

from django import forms
from django.db.models import Q, QuerySet
from django.http import HttpResponse
from django.shortcuts import render
from django.urls import reverse
from django.utils.translation import gettext_lazy as _

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.notices.models import Notice
from registry.records.models import Submission
from registry.records.reports.filters import matching_submissions
from registry.site.forms import page_of


class SubmissionSearch(forms.Form):
    q = forms.CharField(label=_("Reference, hex ID, mark or name"), required=False, max_length=200)
    status = forms.ChoiceField(
        label=_("Status"), required=False, choices=[("", _("Any")), *Submission.Status.choices]
    )

    def narrow(self, found: QuerySet[Submission]) -> QuerySet[Submission]:
        if not self.is_valid():
            return found.none()
        if text := self.cleaned_data["q"]:
            found = found.filter(matching_submissions(text))
        if status := self.cleaned_data["status"]:
            found = found.filter(status=status)
        return found


@for_roles(Role.STAFF)
def waiting(request: UserRequest) -> HttpResponse:
    context = {
        "page": page_of(request, Submission.objects.queue()),
        "oldest": Submission.objects.queue().first(),
        "tests_awaiting": Notice.objects.awaiting_approval().count(),
    }
    return render(request, "staff/queue.html", context)


@for_roles(Role.STAFF)
def submissions(request: UserRequest) -> HttpResponse:
    form = SubmissionSearch(request.GET)
    newest_first = Submission.objects.order_by("-received_at", "-pk")
    # Keys first: sorting and skipping whole rows is slow in a large register.
    page = page_of(request, form.narrow(newest_first).values_list("pk", flat=True))
    context = {"form": form, "page": page, "rows": newest_first.filter(pk__in=list(page))}
    return render(request, "staff/submissions.html", context)


def next_url(after: Submission) -> str:
    """The next in the queue, going round to any that were skipped; then the queue itself."""
    others = Submission.objects.queue().exclude(pk=after.pk)
    later = Q(received_at__gt=after.received_at) | Q(received_at=after.received_at, pk__gt=after.pk)
    following = others.filter(later).first() or others.first()
    if following is None:
        return reverse("staff:queue")
    # The fragment puts the keyboard's focus past the menus, one Tab from the decision.
    return reverse("staff:submission", args=[following.reference], fragment="main")
