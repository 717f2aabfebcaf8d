from django.contrib import messages
from django.db.models import Count, ProtectedError, Q
from django.http import HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from accounts.access import UserRequest, for_roles, submitted
from accounts.models import RescueCentre, Role
from accounts.users import seed_centres
from registry.administration.forms import CentreForm


@for_roles(Role.ADMIN)
@require_safe
def centre_list(request: UserRequest) -> HttpResponse:
    seed_centres()
    on_duty = Count("officers", filter=Q(officers__is_active=True))
    centres = RescueCentre.objects.annotate(officer_count=on_duty).order_by("name")
    return render(request, "administration/centres.html", {"centres": centres})


@for_roles(Role.ADMIN)
def edit_centre(request: UserRequest, pk: int | None = None) -> HttpResponse:
    centre = None if pk is None else get_object_or_404(RescueCentre, pk=pk)
    form = CentreForm(submitted(request), instance=centre)
    if not form.is_valid():
        return render(request, "administration/centre_form.html", {"form": form, "centre": centre})
    form.save()
    messages.success(request, _("The changes are saved."))
    return redirect("administration:centres")


@for_roles(Role.ADMIN)
@require_POST
def remove_centre(request: UserRequest, pk: int) -> HttpResponse:
    try:
        get_object_or_404(RescueCentre, pk=pk).delete()
    except ProtectedError:
        messages.error(request, _("A centre that has officers or past work cannot be removed."))
    else:
        messages.success(request, _("The centre is removed."))
    return redirect("administration:centres")
