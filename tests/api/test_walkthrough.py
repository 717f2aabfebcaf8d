import re
import shutil
import subprocess

import pytest
from django.conf import settings

from accounts.tokens import issue_token
from registry.records.models import Registration


@pytest.mark.skipif(not shutil.which("curl"), reason="Install curl.")
def test_the_curl_calls_in_the_docs_register_a_beacon(live_server, owner, staff, officer, tmp_path):
    page = (settings.ASSETS_DIR / "docs" / "api.md").read_text()
    users = {"OWNER": owner, "STAFF": staff, "RCC": officer}
    script = [
        "set -e",
        f"API={live_server.url}/api/v1",
        *(f"{name}={issue_token(user, name='docs')}" for name, user in users.items()),
        *re.findall(r"```sh\n(.*?)```", page, re.DOTALL),
    ]
    run = subprocess.run(
        ["sh", "-c", "\n".join(script)], cwd=tmp_path, capture_output=True, text=True
    )
    assert run.returncode == 0, run.stdout + run.stderr
    assert re.search(r'"match": ?"exact"', run.stdout)
    assert "A0EDD244D6801C1" in (tmp_path / "filed.json").read_text()
    assert (tmp_path / "proof.pdf").stat().st_size > 0
    assert Registration.objects.get().contacts[0]["name"] == "Torre de Exemplo"
