"""Generated calls, as each role, against a real server that holds the demo's records.

FUZZ_EXAMPLES asks for more calls to each operation than CI has time for.
"""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.system.installation import Installation

CHECKS = (
    "not_a_server_error,status_code_conformance,content_type_conformance,"
    "response_headers_conformance,response_schema_conformance"
)
FILL = """
import json
from accounts.models import User
from accounts.tokens import issue_token
from registry.operations.demo import populate
from registry.records.models import Registration, Submission
populate()
owner = User.objects.get(email="owner@example.org")
print(json.dumps({
    "tokens": {
        role: issue_token(User.objects.get(email=f"{role}@example.org"), name="fuzz")
        for role in ("owner", "staff", "rcc", "admin")
    },
    "hex_id": Registration.objects.visible_to(owner).live().first().hex_id,
    "reference": Submission.objects.visible_to(owner).queue().first().reference,
}))
"""


@pytest.fixture(scope="module")
def registry(tmp_path_factory):
    limits = {"ELT_USER_RATE_LIMIT": "0", "ELT_PUBLIC_RATE_LIMIT": "0"}
    with Installation(tmp_path_factory.mktemp("fuzzed"), **limits) as installation:
        installation.run("migrate")
        known = json.loads(installation.python(FILL).splitlines()[-1])
        yield installation.start_web().ready().url, known


@pytest.mark.parametrize("role", ["visitor", "owner", "staff", "rcc", "admin"])
def test_no_server_error_and_no_breach_of_the_schema(registry, role, tmp_path):
    url, known = registry
    (tmp_path / "schemathesis.toml").write_text(
        f'[parameters]\n"path.hex_id" = "{known["hex_id"]}"\n'
        f'"path.reference" = "{known["reference"]}"\n'
    )
    token = known["tokens"].get(role)
    command = [
        Path(sys.executable).with_name("schemathesis"),
        "run",
        f"{url}/api/v1/schema/",
        f"--checks={CHECKS}",
        "--phases=examples,fuzzing",
        f"--max-examples={os.environ.get('FUZZ_EXAMPLES', 3)}",
        "--seed=406",
        "--generation-database=none",
        "--suppress-health-check=all",
        "--request-timeout=60",
        "--no-shrink",
        "--no-color",
        *([f"--header=Authorization: Bearer {token}"] if token else []),
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=600)
    assert run.returncode == 0, run.stdout[-8000:] + run.stderr
