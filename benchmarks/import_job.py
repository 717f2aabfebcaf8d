"""What the web server and a worker do for an import in the browser: upload, check and store."""

import os
import sys
from pathlib import Path

import django


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "registry.settings")
    django.setup()
    from django.core.files.uploadedfile import UploadedFile

    from accounts.models import Role, User
    from registry.exchange import jobs
    from registry.exchange.models import Import
    from registry.exchange.tasks import resume

    def work() -> None:
        while Import.objects.busy().exists():
            resume()

    staff, path = User.objects.create_user("staff@example.org", role=Role.STAFF), Path(sys.argv[1])
    with path.open("rb") as file:
        job = jobs.upload(UploadedFile(file, path.name, size=path.stat().st_size), by=staff)
    work()
    jobs.start(job, by=staff)
    work()


if __name__ == "__main__":
    main()
