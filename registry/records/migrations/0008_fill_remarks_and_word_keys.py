"""Works out the new search keys, and recovers the remarks of forms that are already entered."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from django.db import migrations
from django.db.models.functions import Left

from registry.records.answers import search_keys as keys
from registry.records.answers.remarks import with_remarks

OPEN = ("pending", "returned")


def store(editor: Any, table: str, columns: list[str], rows: Iterator[Any]) -> None:
    sql = (
        f"UPDATE records_{table} SET {', '.join(f'{name} = %s' for name in columns)} WHERE id = %s"
    )
    while chunk := list(islice(rows, 2000)):
        with editor.connection.cursor() as cursor:
            cursor.executemany(sql, chunk)


def each(rows: Any) -> Iterator[Any]:
    """In pages, since the table is written while it is read."""
    last = 0
    while page := list(rows.filter(pk__gt=last).order_by("pk")[:2000]):
        yield from page
        last = page[-1].pk


def fill_keys(apps: Any, editor: Any) -> None:
    def rows(model: str) -> Any:
        return apps.get_model("records", model).objects.all()

    former: dict[int, set[str]] = defaultdict(set)
    for event in each(rows("RegistrationEvent").filter(before__isnull=False)):
        lost = {*keys.names_and_numbers(event.before)} - {*keys.names_and_numbers(event.after)}
        former[event.registration_id].update(keys.former_keys(lost))

    def of_registration(record: Any) -> tuple[str, str, int]:
        details = {
            "beacon": vars(record),
            "owner": vars(record.owner),
            "contacts": record.contacts,
            "aircraft": record.aircraft and vars(record.aircraft),
        }
        return *of_details(
            details, () if record.erased_at else former.get(record.pk, ())
        ), record.pk

    def of_details(details: Any, lost: Iterable[str] = ()) -> tuple[str, str]:
        decoded = keys.decoded_or_none(details["beacon"]["hex_id"])
        words = keys.joined([*keys.word_keys(details, decoded), *sorted(lost)])
        return keys.search_text(details, decoded, ()), words

    records = each(rows("Registration").select_related("owner", "aircraft"))
    store(editor, "registration", ["search_text", "word_keys"], map(of_registration, records))
    waiting = (
        (*of_details(form.details), keys.linked_keys(form.details), form.pk)
        for form in each(rows("Submission").filter(status__in=OPEN))
    )
    store(editor, "submission", ["search_text", "word_keys", "linked_keys"], waiting)
    for table, keys_of in (("owner", keys.owner_keys), ("aircraft", keys.aircraft_keys)):
        filled = ((keys_of(vars(row)), row.pk) for row in each(rows(table)))
        store(editor, table, ["word_keys"], filled)
    rows("StaffTask").filter(cause="wrong_record").update(short_id=Left("hex_id", 15))


def remarks_of(record: Any) -> tuple[str, Any]:
    """Those of its present holder: on its own forms, on imported rows, and on its predecessors."""
    events = list(record.events.select_related("submission__holder").order_by("pk"))
    held_since = max(
        (
            place
            for place, event in enumerate(events[1:], 1)
            if event.action == "transferred" or event.owner_id != events[place - 1].owner_id
        ),
        default=0,
    )
    earlier = record.predecessors.filter(owner=record.owner_id, pk__lt=record.pk).first()
    remarks = earlier.remarks if earlier and not held_since else ""
    imported = record.tasks.filter(cause="import")
    if held_since:
        imported = imported.filter(opened_at__gte=events[held_since].at)
    given = [(task.opened_at, task.text) for task in imported]
    for event in events[held_since:]:
        form = event.submission
        if form and form.registration_id == record.pk and form.kind != "deregistration":
            sellers = form.holder and form.holder.organisation_id
            if not (
                form.kind == "ownership_change" and sellers and sellers == form.organisation_id
            ):
                given.append((event.at, form.answers.get("remarks", "")))
    for _at, text in sorted(given):
        remarks = with_remarks(remarks, text)
    return remarks, events[-1] if events else None


def recover_remarks(apps: Any, editor: Any) -> None:
    forms = apps.get_model("records", "Submission").objects.filter(
        status="entered", answers__has_key="remarks"
    )
    tasks = apps.get_model("records", "StaffTask").objects.filter(cause="import").exclude(text="")
    records = apps.get_model("records", "Registration").objects.filter(erased_at=None)
    ids = {pk for rows in (forms, tasks) for pk in rows.values_list("registration", flat=True)}
    waiting = sorted(ids - {None}, reverse=True)
    while waiting:
        record = records.filter(pk=waiting.pop()).first()
        remarks, last = remarks_of(record) if record else ("", None)
        if not remarks or remarks == record.remarks:
            continue
        records.filter(pk=record.pk).update(remarks=remarks)
        if (record.replaced_by_id or 0) > record.pk:
            waiting.append(record.replaced_by_id)
        if last:  # so that a copy kept through the change feed gets them too
            record.events.create(
                owner_id=record.owner_id,
                action="recovered",
                channel="system",
                before=last.after,
                after=last.after | {"owner_remarks": remarks},
            )


def index_words(apps: Any, editor: Any) -> None:
    if editor.connection.vendor == "postgresql":
        editor.connection.check_constraints()  # it indexes no table that has checks pending
        for table in ("registration", "aircraft", "owner", "submission"):
            only_open = f"WHERE status IN {OPEN}" if table == "submission" else ""
            editor.execute(
                f"CREATE INDEX IF NOT EXISTS {table}_words ON records_{table} "
                f"USING gin (string_to_array(word_keys, ' ')) {only_open}"
            )


class Migration(migrations.Migration):
    dependencies = [("records", "0007_remarks_and_word_keys")]
    operations = [
        migrations.RunPython(step, migrations.RunPython.noop)
        for step in (fill_keys, recover_remarks, index_words)
    ]
