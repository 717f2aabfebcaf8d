"""A copy of the project gains one module and one catalogue, and serves a fictitious State."""

import json
import os
import shutil
import subprocess
import sys

from django.conf import settings

from beacons.codec import encode_user_address

PROFILE = """
from beacons import codings
from beacons.marks import MarkSeries
from beacons.state import State
from beacons.text import Text

STATE = State(
    code="XR",
    name=Text("Ruritania"),
    country_codes=(299,),
    marks=MarkSeries("QR", address_bits=0b110110000),
    time_zone="Europe/Vienna",
    languages=("eo",),
    form_languages=("eo", "en"),
    regulation="Decree 1",
    rescue_centres=("RCC Strelsau",),
    codings=(codings.USER_ADDRESS.adopted(codings.FIXED_TYPES, 299, "Decree 1 § 2"),),
)
"""
CATALOGUE = """
msgid "Proof of registration"
msgstr "Pruvo de registrado"
"""
JOURNEY = """
import json
from django.test import Client
from accounts.models import User
from accounts.tokens import issue_token
from registry.documents import proof, rendering
from registry.records.models import Proof

def call(role, method, path, body=None):
    user = User.objects.filter(role=role).first() or User.objects.create_user(
        f"{role}@example.org", role=role
    )
    client = Client(headers={"Authorization": f"Bearer {issue_token(user, name='test')}"})
    return getattr(client, method)(f"/api/v1/{path}", body, content_type="application/json").json()

page = Client().get("/code/", {"type": "AF", "mark": "qr abc"})
filed = call("owner", "post", "submissions/", {
    "kind": "new",
    "beacon": {"hex_id": "%(hex_id)s", "type": "AF", "elt_number": 0, "homing_121_5": True},
    "owner": {"name": "Example Flying Club"},
    "contacts": [{"name": "Example Pilot", "phone": "+351210000002"}],
    "aircraft": {"mark": "qrabc"},
})
call("staff", "post", f"submissions/{filed['reference']}/approve/", {})
letters = [proof.Letter(Proof.objects.get())]
print(json.dumps({
    "findings": filed["findings"],
    "page": page.text,
    "card": call("staff", "get", "lookup/?q=D80443")["matches"][0],
    "proof": rendering.render_html(proof.TEMPLATE, {"letters": letters}),
}))
"""


def test_a_state_needs_only_its_module_and_its_catalogue(tmp_path):
    root = settings.ASSETS_DIR
    for folder in ("accounts", "beacons", "registry", "static", "templates"):
        shutil.copytree(root / folder, tmp_path / folder)
    shutil.copy(root / "manage.py", tmp_path)
    (tmp_path / "beacons/states/ruritania.py").write_text(PROFILE, "utf-8")
    (tmp_path / "locale/eo/LC_MESSAGES").mkdir(parents=True)
    (tmp_path / "locale/eo/LC_MESSAGES/state.po").write_text(CATALOGUE)

    hex_id = encode_user_address(country_code=299, aircraft_address="D80443")  # QR-ABC's
    own = {"ELT_STATE": "XR", "ELT_DATA_DIR": "data", "ELT_BASE_URL": "http://testserver"}
    done = subprocess.run(
        [sys.executable, "manage.py", "shell", "--no-imports", "-c", JOURNEY % {"hex_id": hex_id}],
        cwd=tmp_path,
        env={"PATH": os.environ["PATH"], **own},
        capture_output=True,
        text=True,
        check=False,
    )
    assert done.returncode == 0, done.stderr
    seen = json.loads(done.stdout.splitlines()[-1])
    assert seen["findings"] == []
    card = seen["card"]
    assert (card["hex_id"], card["status"], card["aircraft"]["mark"]) == (
        hex_id,
        "active",
        "QR-ABC",
    )
    assert '<html lang="eo"' in seen["page"]
    assert "Esperanto" in seen["page"]
    assert f"?hex={hex_id}" in seen["page"]
    assert "Pruvo de registrado" in seen["proof"]
