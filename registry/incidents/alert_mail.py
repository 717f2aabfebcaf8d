"""The text of an alert, out of a file or an e-mail."""

import codecs
import html
import re
from collections.abc import Iterator
from email import message_from_bytes, policy
from email.message import Message

from beacons.sit185 import looks_like_alert

MAX_MAIL_BYTES = 25 * 1024 * 1024

# Not From or Date, with which one MCC's plain text begins.
_MAIL_HEADER = re.compile(
    rb"(?im)^(?:received|return-path|message-id|mime-version|content-(?:type|transfer-encoding)):"
)
_FIRST_HEADER = re.compile(rb"From |[!-9;-~]{1,80}:")
_NEXT_IN_MAILBOX = re.compile(rb"(?<=\n)(?=From \S{1,320} +\w{3} \w{3} [ \d]\d \d\d:)")
_LINE_TAG = re.compile(r"(?i)<(?:br|/p|/div|/tr|/pre|/td)\b[^<>]{0,2000}>")
_TAG = re.compile(r"(?is)<style\b[^<]{0,100000}</style>|<[a-z/!][^<>]{0,2000}>")


def texts_in(content: bytes, *, is_mail: bool = False) -> list[str]:
    """One text for a plain file or a mail, and one for each mail of a mailbox."""
    headers = re.split(rb"\r?\n\r?\n", content[:100_000], maxsplit=1)[0]
    if not (is_mail or (_FIRST_HEADER.match(content) and _MAIL_HEADER.search(headers))):
        return [_decoded(content)]
    mails = _NEXT_IN_MAILBOX.split(content) if content.startswith(b"From ") else [content]
    return [_text_of_mail(mail.removeprefix(codecs.BOM_UTF8)) for mail in mails]


def _text_of_mail(content: bytes) -> str:
    try:
        mail = message_from_bytes(content, policy=policy.default)
        heading = [f"{name}: {mail[name]}" for name in ("From", "Subject") if mail[name]]
        return "\n\n".join(["\n".join(heading), *_parts(mail)]).lstrip("\n")
    except (ValueError, LookupError, AttributeError, RecursionError):  # a malformed header
        return _decoded(content)


def _parts(part: Message) -> Iterator[str]:
    """Attachments and forwarded mails too. One that cannot be read is named."""
    payload = part.get_payload() if part.is_multipart() else part.get_payload(decode=True)
    if isinstance(payload, list):
        texts = ["\n\n".join(_parts(each)) for each in payload if isinstance(each, Message)]
        if part.get_content_subtype() == "alternative":
            texts = [each for each in texts if looks_like_alert(each)][:1] or texts[:1]
        yield from texts
    elif isinstance(payload, bytes):
        kind, name = part.get_content_type(), (part.get_filename() or "").lower()
        if name.endswith(".eml"):
            yield _text_of_mail(payload)
        elif kind == "text/html":
            text = _decoded(payload, part.get_content_charset())
            yield html.unescape(_TAG.sub("", _LINE_TAG.sub("\n", text)))
        elif kind.startswith("text/") or name.endswith(".txt") or _is_text(kind, payload):
            yield _decoded(payload, part.get_content_charset())
        else:
            yield f"[Attachment not read: {part.get_filename() or kind}]"


def _is_text(kind: str, payload: bytes) -> bool:
    is_plain = payload.isascii() and not payload.startswith(b"%PDF")
    return kind == "application/octet-stream" and is_plain


def _decoded(content: bytes, declared: str | None = None) -> str:
    if content.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        declared = "utf-32"
    elif content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        declared = "utf-16"
    elif content[:200].count(0) > len(content[:200]) // 3:
        declared = "utf-16-le" if content[0] else "utf-16-be"
    for encoding in filter(None, (declared, "utf-8-sig")):
        try:
            return content.decode(encoding)
        except (ValueError, LookupError):
            continue
    return content.decode("cp1252", errors="replace")
