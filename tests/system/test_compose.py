"""Runs the commands and settings of `docker-compose.yml` as plain processes.

Only addresses are changed, to loopback and a free port. Each process gets a data folder of its
own, as on separate machines.
"""

import json
import re
import secrets
import shutil
import subprocess
import sys
from contextlib import ExitStack
from types import SimpleNamespace

import pytest
import yaml

from tests import cast
from tests.system.api import ROLES, Api, new_elt
from tests.system.installation import ROOT, Installation, Web
from tests.system.processes import eventually, free_port
from tests.system.production import ENTERED_ONCE, await_no_work, entries
from tests.system.servers import PostgreSQL, Redis

COMPOSE = (ROOT / "docker-compose.yml").read_text()
VARIABLE = re.compile(r"\$\{(\w+):([-?])([^}]*)\}")
PROXY_HEADERS = {
    "Host": "elt.example.org",
    "X-Forwarded-Proto": "https",
    "X-Forwarded-For": "192.0.2.7",
}


def services(variables):
    def value(found):
        name, kind, default = found.groups()
        return variables[name] if kind == "?" else variables.get(name, default)

    def interpolate(node):
        if isinstance(node, dict):
            return {key: interpolate(item) for key, item in node.items()}
        return VARIABLE.sub(value, node) if isinstance(node, str) else node

    return interpolate(yaml.safe_load(COMPOSE)["services"])


def relocate(text, addresses):
    return re.sub("|".join(map(re.escape, addresses)), lambda found: addresses[found[0]], text)


@pytest.fixture(scope="module")
def stack(mail, tmp_path_factory):
    folder = tmp_path_factory.mktemp("compose")
    declared = services(
        {
            "POSTGRES_PASSWORD": secrets.token_hex(32),
            "ELT_SECRET_KEY": secrets.token_hex(32),
            "ELT_BASE_URL": "https://elt.example.org",
            "EMAIL_URL": mail.url,
            "ELT_SWEEP_SECONDS": "1",
        }
    )
    with ExitStack() as cleanup:
        account = declared["postgres"]["environment"]
        postgresql = PostgreSQL(
            *declared["postgres"]["command"][1:],
            user=account["POSTGRES_USER"],
            password=account["POSTGRES_PASSWORD"],
        )
        cleanup.callback(postgresql.remove)
        postgresql.start().new_database(account["POSTGRES_DB"])
        redis = Redis(folder, declared["redis"]["command"]).start()
        cleanup.callback(redis.stop)
        addresses = {
            "postgres:5432": f"127.0.0.1:{postgresql.port}",
            "redis:6379": f"127.0.0.1:{redis.port}",
            "/tmp": str(folder),
        }
        stack = SimpleNamespace(declared=declared, processes=[], webs=[], nodes={})
        stack.ports = {"postgres": {"5432": postgresql.port}, "redis": {"6379": redis.port}}
        stack.programs = {
            "python": sys.executable,
            "pg_isready": postgresql.programs / "pg_isready",
        }

        for name in ("migrate", "web", "web2", "worker", "beat"):
            service = declared[name]
            program, *arguments = service["command"]
            assert program == "elt-registry"
            settings = {k: relocate(v, addresses) for k, v in service["environment"].items()}
            for replica in range(service.get("deploy", {}).get("replicas", 1)):
                node = cleanup.enter_context(Installation(folder / f"{name}{replica}", **settings))
                stack.nodes[name] = node
                if name == "migrate":
                    node.run(*arguments)
                elif name.startswith("web"):
                    stack.ports["web"] = {"8000": free_port()}
                    local = {"0.0.0.0": "127.0.0.1"} | stack.ports["web"]
                    stack.webs.append(node.start(*(local.get(a, a) for a in arguments), kind=Web))
                else:
                    node.start(*arguments)
                stack.processes += node.processes
        tokens = stack.nodes["web"].add_users(**ROLES)
        stack.apis = [Api(web.ready(), tokens, PROXY_HEADERS) for web in stack.webs]
        yield stack


def test_no_secret_has_a_default_and_nothing_runs_as_root():
    required = {name for name, kind, _ in VARIABLE.findall(COMPOSE) if kind == "?"}
    optional = {name for name, kind, _ in VARIABLE.findall(COMPOSE) if kind == "-"}
    assert {"POSTGRES_PASSWORD", "ELT_SECRET_KEY", "EMAIL_URL"} <= required - optional

    [image_user] = re.findall(r"(?m)^USER (\S+)", (ROOT / "Dockerfile").read_text())
    for service in services(dict.fromkeys(required, "x")).values():
        user = service.get("user", image_user if "build" in service else "root")
        assert user not in ("root", "0")


def test_each_web_node_has_one_port_which_the_proxy_names():
    declared = yaml.safe_load(COMPOSE)["services"].values()
    webs = [service for service in declared if "web" in service["command"]]
    upstreams = re.findall(r"server (127\S+)", (ROOT / "deploy/nginx.conf").read_text())
    assert [web["ports"] for web in webs] == [[f"{address}:8000"] for address in upstreams]
    assert not any("deploy" in web for web in webs)


def test_the_settings_pass_the_deployment_checks(stack):
    assert "no issues" in stack.nodes["web"].run("check", "--deploy", "--fail-level=WARNING")


@pytest.mark.parametrize("name", ["web", "worker", "beat", "postgres", "redis"])
def test_the_health_check_passes(stack, name):
    _, program, *arguments = stack.declared[name]["healthcheck"]["test"]
    if program == "elt-registry":
        eventually(lambda: stack.nodes[name].attempt(*arguments).returncode == 0, "a sweep")
    else:
        ports = {port: str(local) for port, local in stack.ports[name].items()}
        command = [stack.programs.get(program) or shutil.which(program)]
        command += [relocate(argument, ports) for argument in arguments]
        subprocess.run(command, check=True, env={})


@pytest.mark.needs_pango
def test_two_web_nodes_and_two_workers_act_as_one(stack, mail):
    one, other = stack.apis
    answers, hex_id = new_elt()
    reference = one.file(answers)
    path = f"submissions/{reference}/attachments/"
    sent = one.call("owner", "POST", path, files={"file": ("licence.pdf", cast.PDF)})
    assert sent.status_code == 201, sent.text
    assert other.get("staff", f"{path}{sent.json()['id']}/").content == cast.PDF
    other.approve(reference)

    hex_ids = [hex_id, *(api.register() for api in stack.apis * 3)]
    await_no_work(stack.nodes["web"])
    for hex_id in hex_ids:
        assert one.look_up(hex_id) == other.look_up(hex_id) == ["active"]
        assert entries(stack.nodes["web"], hex_id) == ENTERED_ONCE
        assert len(mail.proofs_of(hex_id)) == 1
    assert not any(node.data.exists() for node in stack.nodes.values())


@pytest.mark.needs_pango
def test_the_logs_are_json_without_personal_data(stack, mail):
    api = stack.apis[0]
    mail.stop()
    hex_id = api.register()
    api.get("rcc", "lookup/", q="Piloto de Exemplo")
    api.web.get("/Piloto/", headers=PROXY_HEADERS)
    api.web.get("/", headers={"Host": "Piloto.example.org"})
    eventually(lambda: stack.nodes["web"].count("clocks_mail WHERE attempts > 0"), "a failure")
    mail.start().await_proof(hex_id)

    logs = "".join(process.output for process in stack.processes)
    messages = {json.loads(line)["message"] for line in logs.splitlines()}
    assert {"request", "Mail not sent."} <= messages
    for personal in (
        "Piloto",
        "Exemplo",
        "@example.org",
        "351210",
        "192.0.2.7",
        *api.tokens.values(),
    ):
        assert personal not in logs
