import io
import sys
from email.message import EmailMessage

import pytest
from django.core.management import CommandError, call_command
from django.urls import reverse

from beacons.sit185 import read_alerts
from registry.incidents.alert_mail import texts_in
from registry.incidents.models import Alert, Incident
from tests.rescue.scenes import FOREIGN, HEX_ID, alert, words

TEXT = alert(HEX_ID, "DOA - 38 30.0N 009 15.0W", details="BEACON TYPE ELT ID HEX=49135A AÇORES")


def mail(body="See the attachment.", **options):
    message = EmailMessage()
    message["From"], message["Subject"] = "mcc@example.org", "DISTRESS COSPAS-SARSAT ALERT"
    message.set_content(body, **options)
    return message


def with_attachment(content, **options):
    message = mail()
    message.add_attachment(content, **options)
    return bytes(message)


def with_html(plain):
    message = mail(plain)
    message.add_alternative(TEXT.replace("\n", "<br>").replace(" ", "&nbsp;"), subtype="html")
    return bytes(message)


FORMS = {
    "text": TEXT.encode(),
    "windows": TEXT.replace("\n", "\r\n").encode("cp1252"),
    "utf-16": TEXT.encode("utf-16"),
    "utf-16 without a mark": TEXT.encode("utf-16-le"),
    "teleprinter": b"\x01ABC123\r\r\n\x02" + TEXT.replace("\n", "\r\r\n").encode() + b"\x0b\x03",
    "labels like a mail's": b"DATE: 04 MAR 26\nFROM: CMC\nTO  : RCC\n" + TEXT.encode(),
    "quoted-printable": bytes(mail(TEXT, cte="quoted-printable")),
    "piped": b"From mcc@example.org  Wed Mar  4 12:01:00 2026\n" + bytes(mail(TEXT, cte="base64")),
    "unknown charset": bytes(mail(TEXT, cte="base64")).replace(b"utf-8", b"x-none"),
    "attached": with_attachment(
        TEXT.encode(), maintype="application", subtype="octet-stream", filename="SIT185.TXT"
    ),
    "forwarded": with_attachment(mail(TEXT, cte="base64")),
    "both alternatives": with_html(TEXT),
    "html alone": with_html("This mail is in HTML."),
}


@pytest.fixture
def pipe(monkeypatch, db):
    def receive(content):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(content)))
        call_command("receive_alerts")

    return receive


@pytest.mark.parametrize("form", FORMS)
def test_an_alert_is_the_same_however_it_was_sent(form):
    [text] = texts_in(FORMS[form])
    [read], [plain] = read_alerts(text), read_alerts(TEXT)
    assert (read.fingerprint, read.positions) == (plain.fingerprint, plain.positions)
    assert not read.warnings and "AÇORES" in read.text


def test_a_mailbox_gives_each_mail():
    assert len(texts_in(FORMS["piped"] + b"\n" + FORMS["piped"])) == 2


def test_an_alert_is_unseen_until_an_officer_opens_its_incident(
    pipe, desk, client_of, staff, capsys
):
    pipe(FORMS["piped"])
    pipe(FORMS["text"])
    assert "received before: 1" in capsys.readouterr().out
    first_page, incident = reverse("rescue:desk"), Incident.objects.get()
    desk.get(incident.get_absolute_url(), {"refresh": 0})
    assert f"1 unseen message has arrived. Incident {incident.pk} · CS-DZZ" in words(
        desk.get(first_page)
    )
    assert "unseen" not in words(client_of(staff).get(first_page))
    assert "Received automatically" in words(desk.get(incident.get_absolute_url()))
    assert "unseen" not in words(desk.get(first_page)).lower()


def test_a_message_without_an_id_is_kept_for_the_officer(pipe, desk):
    with pytest.raises(CommandError, match="no hex ID"):
        pipe(with_attachment(b"%PDF", maintype="application", subtype="pdf", filename="alert.pdf"))
    assert "Attachment not read: alert.pdf" in words(desk.get(reverse("rescue:desk")))
    page = desk.post(reverse("rescue:dismiss", args=[Alert.objects.get().pk]), follow=True)
    assert "alert.pdf" not in words(page) and not Incident.objects.exists()


def test_one_bad_file_holds_up_no_other(tmp_path, db):
    files = {"empty.txt": b"", "huge.txt": b"x" * 2**21, "a.eml": FORMS["attached"]}
    for name, content in (files | {"b.txt": alert(FOREIGN).encode()}).items():
        (tmp_path / name).write_bytes(content)
    with pytest.raises(CommandError, match=r"(?s)No such file.*is empty.*over 1 MB"):
        call_command("receive_alerts", *(tmp_path / name for name in ("none", *files, "b.txt")))
    assert {each.hex_id for each in Incident.objects.all()} == {HEX_ID, FOREIGN}
