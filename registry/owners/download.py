"""Everything that the register holds on an owner, in one archive."""

import json
import tempfile
import zipfile

from django.core.serializers.json import DjangoJSONEncoder
from django.http import FileResponse, HttpResponse
from django.shortcuts import render

from accounts.access import UserRequest, for_roles
from accounts.models import Role
from registry.incidents.held_data import calls_held_on
from registry.records.casework.attachments import attachments_visible_to
from registry.records.models import Channel
from registry.records.privacy.held_data import data_held_on, file_name


@for_roles(Role.OWNER)
def data(request: UserRequest) -> HttpResponse:
    return render(request, "owners/data.html")


@for_roles(Role.OWNER)
def archive(request: UserRequest) -> FileResponse:
    held = data_held_on(request.user, channel=Channel.WEB) | calls_held_on(request.user)
    file = tempfile.TemporaryFile()  # noqa: SIM115  the response closes it
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as zipped:
        text = json.dumps(held, cls=DjangoJSONEncoder, ensure_ascii=False, indent=2)
        zipped.writestr("data.json", text)
        for attachment in attachments_visible_to(request.user).defer(None).iterator(chunk_size=1):
            zipped.writestr(file_name(attachment), bytes(attachment.content))
    file.seek(0)
    return FileResponse(file, as_attachment=True, filename="elt-register-data.zip")
