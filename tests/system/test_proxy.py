"""`deploy/nginx.conf` with real nginx and TLS, and what other proxies may pass on."""

import json
import re
import shutil
import socket
import subprocess
from contextlib import closing
from http.client import HTTPConnection
from types import SimpleNamespace
from urllib.parse import urlsplit

import pytest

from tests import cast
from tests.system.api import ROLES, Api, new_elt
from tests.system.browsing import Browser, session_keys
from tests.system.installation import ROOT, Installation
from tests.system.processes import PATIENCE, Process, eventually, free_port, is_listening

MEGABYTE = 1024 * 1024
VISITORS_LIMIT = 30
MAIN_CONFIGURATION = """
daemon off;
master_process off;
pid nginx.pid;
events {}
http {
    access_log default.log;
    %s
    include site.conf;
}
"""
BUFFERS = ("client_body", "proxy", "fastcgi", "uwsgi", "scgi")


def start_nginx(folder, https, http, web):
    """Only addresses and paths are changed. The first of the two nodes is down."""
    program = shutil.which("nginx") or shutil.which("nginx", path="/usr/sbin")
    if not program:
        pytest.skip("nginx is missing: apt install nginx-light")
    certificate = "openssl req -x509 -newkey ed25519 -nodes -keyout privkey.pem -out fullchain.pem"
    certificate += " -subj /CN=127.0.0.1 -addext subjectAltName=IP:127.0.0.1"
    subprocess.run(certificate.split(), cwd=folder, check=True, capture_output=True)
    site = re.sub(r" *listen \[::\].*\n", "", (ROOT / "deploy/nginx.conf").read_text())
    for shipped, local in {
        "127.0.0.1:8000": f"127.0.0.1:{free_port()}",
        "127.0.0.1:8001": urlsplit(web.url).netloc,
        "listen 80": f"listen 127.0.0.1:{http}",
        "listen 443": f"listen 127.0.0.1:{https}",
        "/etc/ssl/elt-registry": str(folder),
        "/var/log/nginx": str(folder),
    }.items():
        assert shipped in site
        site = site.replace(shipped, local)
    (folder / "site.conf").write_text(site)
    paths = "".join(f"{name}_temp_path {name};" for name in BUFFERS)
    (folder / "nginx.conf").write_text(MAIN_CONFIGURATION % paths)
    command = [program, "-p", folder, "-c", "nginx.conf", "-e", "stderr"]
    nginx = Process(command, folder / "nginx.log").start()
    nginx.wait_until(lambda: is_listening(https), "nginx answered")
    return nginx


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder, https, http = tmp_path_factory.mktemp("proxy"), free_port(), free_port()
    url = f"https://127.0.0.1:{https}"
    settings = {"ELT_BASE_URL": url, "ELT_PUBLIC_RATE_LIMIT": str(VISITORS_LIMIT)}
    with Installation(folder / "registry", **settings) as registry:
        tokens, web = registry.add_users(**ROLES), registry.start_web()
        registry.processes.append(start_nginx(folder, https, http, web))

        def browser(session_key=None):
            return Browser(url, session_key, str(folder / "fullchain.pem"))

        yield SimpleNamespace(
            folder=folder,
            registry=registry,
            processes=registry.processes,
            browser=browser,
            plain=Browser(f"http://127.0.0.1:{http}"),
            api=Api(browser(), tokens),
            node=Api(web.ready(), tokens, {"X-Forwarded-Proto": "https"}),
        )


def licence(size):
    return {"file": ("licence.pdf", cast.PDF + b" " * (size - len(cast.PDF)))}


def test_the_largest_licence_passes_and_a_larger_one_gets_the_registrys_message(site):
    path = f"submissions/{site.api.file(new_elt()[0])}/attachments/"
    sent = site.api.call("owner", "POST", path, files=licence(10 * MEGABYTE))
    assert sent.status_code == 201, sent.text
    kept = site.api.get("staff", f"{path}{sent.json()['id']}/")
    assert kept.content == licence(10 * MEGABYTE)["file"][1]

    refused = site.api.call("owner", "POST", path, files=licence(15 * MEGABYTE))
    assert "10 MB" in refused.json()["detail"]


def test_a_password_is_set_over_tls_and_no_log_holds_its_link_or_a_name(site):
    printed = site.registry.run("adduser", "new@example.org", "--role", "owner")
    link = urlsplit(re.search(r"https://\S+", printed)[0]).path
    browser = site.browser()
    form = browser.get(link)
    assert form.headers["Strict-Transport-Security"] == (
        "max-age=31536000; includeSubDomains; preload"
    )
    password = dict.fromkeys(("password1", "password2"), cast.PASSWORD)
    assert "Your password is saved" in browser.post(urlsplit(form.url).path, **password).text
    assert all(cookie.secure for cookie in browser.http.cookies)
    site.api.get("rcc", "lookup/", q="Piloto")
    plain = site.plain.request("GET", link, allow_redirects=False)
    assert plain.headers["Location"] == f"https://127.0.0.1{link}"

    def logs():
        return "".join(log.read_text() for log in site.folder.rglob("*.log"))

    eventually(lambda: "GET /account 301" in logs(), "nginx's line")
    assert "GET /api 200" in logs()
    assert link.split("-")[-1].strip("/") not in logs()
    assert "Piloto" not in logs()


def test_the_longest_search_passes_and_stays_out_of_redirects(site):
    search = "語" * 1000
    officer = site.browser(*session_keys(site.registry, "rcc"))
    page = officer.post("/rescue/", q=search)
    assert (page.status_code, page.history) == (200, [])
    assert officer.post("/rescue/", q="CS-DZZ").url.endswith("?q=CS-DZZ")
    assert site.api.get("rcc", "lookup/", q=search).json()["matches"] == []
    assert site.browser().get("/rescue/", q=search).status_code == 200  # the sign-in page


def test_a_static_file_is_streamed_whole(site):
    path = "static/vendor/bootstrap/bootstrap.min.css"
    assert site.browser().get(f"/{path}").content == (ROOT / path).read_bytes()


def send_in_chunks(site, path, body, content_type, who="owner"):
    chunks = (body[start : start + 50_000] for start in range(0, len(body), 50_000))
    response = site.node.call(who, "POST", path, {"Content-Type": content_type}, data=chunks)
    assert response.request.headers["Transfer-Encoding"] == "chunked"
    return response


def test_a_chunked_body_is_read(site):
    answers, hex_id = new_elt()
    filed = send_in_chunks(site, "submissions/", json.dumps(answers).encode(), "application/json")
    assert site.node.look_up(hex_id) == ["pending"]

    path, content = f"submissions/{filed.json()['reference']}/attachments/", cast.PDF * 10_000
    upload = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.pdf"\r\n\r\n'
    upload += content + b"\r\n--x--\r\n"
    sent = send_in_chunks(site, path, upload, "multipart/form-data; boundary=x")
    assert site.node.get("staff", f"{path}{sent.json()['id']}/").content == content

    too_large = send_in_chunks(site, "submissions/", b" " * (7 * MEGABYTE + 1), "application/json")
    assert too_large.status_code == 413


def test_a_chunked_body_that_is_cut_off_files_nothing(site):
    answers, hex_id = new_elt()
    body, web = json.dumps(answers), site.node.web
    refusals = web.output.count('"status": 400')
    with socket.create_connection(("127.0.0.1", urlsplit(web.url).port)) as client:
        client.sendall(
            "POST /api/v1/submissions/ HTTP/1.1\r\nHost: 127.0.0.1\r\n"
            f"Authorization: Bearer {site.node.tokens['owner']}\r\nExpect: 100-continue\r\n"
            "Content-Type: application/json\r\nTransfer-Encoding: chunked\r\n\r\n".encode()
        )
        assert b"100 Continue" in client.recv(100)
        client.sendall(f"{len(body):x}\r\n{body}\r\n".encode())
    eventually(lambda: web.output.count('"status": 400') > refusals, "the refusal")
    assert site.node.look_up(hex_id) == []


def test_a_header_with_underscores_does_not_choose_the_callers_address(site):
    def status(claimed):
        headers = {"X-Forwarded-For": "192.0.2.1", "X_Forwarded_For": f"198.51.100.{claimed}"}
        node = HTTPConnection(urlsplit(site.node.web.url).netloc, timeout=PATIENCE)
        with closing(node):
            node.request("GET", "/api/v1/lookup/", headers=headers)
            return node.getresponse().status

    # Enough for one minute's limit, even if a minute ends among them.
    assert {status(number) for number in range(2 * VISITORS_LIMIT + 1)} == {401, 429}
