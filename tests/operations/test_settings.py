import pytest
from django.core.exceptions import ImproperlyConfigured
from PIL import Image

from registry.settings import environment

READERS = {
    "DATABASE_URL": lambda folder: environment.postgresql(),
    "EMAIL_URL": lambda folder: environment.smtp(),
    "ELT_BASE_URL": lambda folder: environment.base_url(folder / "last_served"),
    "ELT_SECRET_KEY": lambda folder: environment.secret_key(folder / "key"),
    "ELT_STATE": lambda folder: environment.state_code(),
    "ELT_DEMO": lambda folder: environment.flag("ELT_DEMO"),
    "ELT_MCC_EMAIL": lambda folder: environment.mailbox("ELT_MCC_EMAIL"),
    "ELT_AUTHORITY_LOGO": lambda folder: environment.image_file("ELT_AUTHORITY_LOGO"),
    "ELT_YEARS": lambda folder: environment.number("ELT_YEARS", 10, least=1, most=100),
}


@pytest.fixture
def read(monkeypatch, tmp_path):
    def read(name, value):
        monkeypatch.setenv(name, value)
        return READERS[name](tmp_path)

    return read


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("DATABASE_URL", "mysql://user:hunter2@localhost/registry"),
        ("DATABASE_URL", "postgres://user:hunter2@localhost:port/registry"),
        ("DATABASE_URL", "postgres://user:hunter2@localhost"),
        ("EMAIL_URL", "mail.example.org"),
        ("EMAIL_URL", "smtp://user:hunter2@mail.example.org:99999"),
        ("EMAIL_URL", "smtp://"),
        ("ELT_BASE_URL", "elt.example.org"),
        ("ELT_BASE_URL", "https://example.org/elt"),
        ("ELT_SECRET_KEY", "hunter2"),
        ("ELT_STATE", "Portugal"),
        ("ELT_DEMO", "maybe"),
        ("ELT_MCC_EMAIL", "mcc.example.org"),
        ("ELT_MCC_EMAIL", "Control, Mission <mcc@example.org>"),
        ("ELT_MCC_EMAIL", "MCC <mcc@example.org"),
        ("ELT_MCC_EMAIL", "MCC mcc@example.org"),
        ("ELT_MCC_EMAIL", "mcc@example.org, rcc@example.org"),
        ("ELT_MCC_EMAIL", "mcc@example.org\nBcc: rcc@example.org"),
        ("ELT_MCC_EMAIL", "=?utf-8?q??=@example.org"),
        ("ELT_MCC_EMAIL", "missão@example.org"),
        ("ELT_MCC_EMAIL", "mcc@example..org"),
        ("ELT_AUTHORITY_LOGO", "no-such-logo.png"),
        ("ELT_YEARS", "ten"),
        ("ELT_YEARS", "0"),
    ],
)
def test_a_mistake_names_its_setting_and_no_password(read, name, value):
    with pytest.raises(ImproperlyConfigured, match=name) as refusal:
        read(name, value)
    assert "hunter2" not in str(refusal.value)


@pytest.mark.parametrize(
    ("name", "value", "meaning"),
    [
        ("ELT_STATE", " se ", "SE"),
        ("ELT_STATE", "", "PT"),
        ("ELT_YEARS", "", 10),
        ("ELT_DEMO", "True", True),
        ("ELT_BASE_URL", "https://elt.example.org/", "https://elt.example.org"),
        ("ELT_BASE_URL", "", "http://127.0.0.1:8000"),
        ("ELT_MCC_EMAIL", "MCC <mcc@example.org>", "MCC <mcc@example.org>"),
        ("ELT_MCC_EMAIL", "M.C.C. Missão <mcc@relay>", "M.C.C. Missão <mcc@relay>"),
    ],
)
def test_settings_are_read_as_people_write_them(read, name, value, meaning):
    assert read(name, value) == meaning


@pytest.mark.parametrize(
    ("url", "secured_by"),
    [
        ("smtp+tls://me%40example.org:p%2Fw@mail.example.org:587", "EMAIL_USE_TLS"),
        ("smtps://me%40example.org:p%2Fw@mail.example.org:465", "EMAIL_USE_SSL"),
    ],
)
def test_mail_is_secured_as_its_port_expects(read, url, secured_by):
    mail = read("EMAIL_URL", url)
    assert [name for name in mail if name.startswith("EMAIL_USE")] == [secured_by]
    assert (mail["EMAIL_HOST_USER"], mail["EMAIL_HOST_PASSWORD"]) == ("me@example.org", "p/w")


def test_a_key_from_the_environment_is_not_written_down(read, tmp_path):
    assert read("ELT_SECRET_KEY", "k" * 64) == "k" * 64
    assert not list(tmp_path.iterdir())


def test_a_logo_is_a_whole_image_under_a_name_that_says_so(read, tmp_path):
    def is_taken(name, content):
        (tmp_path / name).write_bytes(content)
        try:
            return read("ELT_AUTHORITY_LOGO", str(tmp_path / name)) == str(tmp_path / name)
        except ImproperlyConfigured:
            return False

    Image.effect_noise((64, 64), 50).save(tmp_path / "drawn.png")
    png, svg = (tmp_path / "drawn.png").read_bytes(), b'<svg xmlns="http://www.w3.org/2000/svg"/>'
    assert is_taken("logo.PNG", png) and is_taken("logo.svg", svg)
    for name, content in [
        ("logo.png", png[: len(png) // 2]),
        ("logo.png", b""),
        ("logo.png", svg),
        ("logo.svg", png),
        ("logo.svg", b"<html></html>"),
        ("logo.html", png),
    ]:
        assert not is_taken(name, content), name
