"""Three years of a small register, played through the same functions as real filings."""

import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, timedelta, tzinfo
from typing import Any, Self
from unittest.mock import patch

from django.core.files.uploadedfile import SimpleUploadedFile
from django.utils import timezone
from django.utils.translation import gettext as _
from PIL import Image, ImageDraw

from accounts.models import User
from beacons.filing import BeaconType, Kind, Reason
from registry.incidents.demo_alerts import load_specimen_alerts
from registry.notices.filing import file_notice
from registry.operations.demo import invented
from registry.operations.demo.aircraft_register import load_aircraft_register
from registry.records.aircraft.carriage import grant_exemption
from registry.records.aircraft.comparison import bring_up_to_date
from registry.records.aircraft.listing import add_aircraft
from registry.records.casework import decide, record_actions
from registry.records.casework.announced_changes import Nature, announce_change
from registry.records.casework.attachments import read_attachment
from registry.records.casework.corrections import correct_record
from registry.records.casework.submit import file_submission
from registry.records.entering.proofs import mark_mailed, mark_posted
from registry.records.models import Attachment, Channel, Proof, Registration, Submission
from registry.state import current_state


@contextmanager
def ago(**duration: float) -> Iterator[None]:
    """Sets Django's clock back. The history cannot be redated afterwards."""

    class Earlier(datetime):
        @classmethod
        def now(cls, tz: tzinfo | None = None) -> Self:
            return datetime.now(tz) - timedelta(**duration)  # type: ignore[return-value]

    with patch.object(timezone, "datetime", Earlier):
        yield


class Story:
    def __init__(self, club_member: User, clerk: User, officer: User) -> None:
        self.clerk, self.officer = clerk, officer
        self.airline_name = _("Example Airlines")
        dispatcher = User.objects.create_user("airline@example.org", name=self.airline_name)
        self.club = club_member, invented.holder(0, _("Example Flying Club"), club_member.email)
        self.airline = dispatcher, invented.holder(1, self.airline_name, dispatcher.email)
        self.records: dict[int, Registration] = {}

    def tell(self) -> None:
        self.early_years()
        self.changes()
        self.customer()
        self.carriage()
        mark_mailed(
            Proof.objects.exclude(registration__owner__email="").values_list("pk", flat=True)
        )
        with ago(days=8):
            mark_posted(Proof.objects.outstanding(), by=self.clerk)
        self.this_week()
        self.upkeep()
        self.today()

    def private_owner(self, number: int, *, on_paper: bool = False) -> tuple[User, dict[str, Any]]:
        name, email = f"{invented.person(number)} {number}", f"pilot{number}@example.org"
        if on_paper:
            return self.clerk, invented.holder(number, name, "")
        return User.objects.create_user(email, name=name), invented.holder(number, name, email)

    def file(self, by: User, answers: dict[str, Any], *, licence: bool = True) -> Submission:
        files = [self.licence(by)] if licence and current_state().needs_radio_licence else []
        channel = Channel.FAX if by.is_staff else Channel.WEB
        return file_submission(answers, by=by, channel=channel, attachments=files)

    def licence(self, by: User) -> Attachment:
        page, file = Image.new("L", (840, 300), "white"), io.BytesIO()
        ImageDraw.Draw(page).text((420, 150), "SPECIMEN", anchor="mm", font_size=90, fill="grey")
        page.save(file, "PNG")
        upload = SimpleUploadedFile("specimen.png", file.getvalue())
        return read_attachment(upload, by=by, purpose=Attachment.Purpose.LICENCE)

    def new(self, number: int, who: tuple[User, dict[str, Any]], **answers: Any) -> Submission:
        airline = self.airline_name if who is self.airline else ""
        usual = {
            "beacon": invented.beacon(number),
            "aircraft": invented.aircraft(number, airline=airline),
        }
        licence = answers.pop("licence", True)
        return self.file(who[0], who[1] | usual | answers, licence=licence)

    def change(
        self, number: int, by: User, kind: Kind, hours: int = 2, **answers: Any
    ) -> Submission:
        beacon = {"hex_id": self.records[number].hex_id} | answers.pop("beacon", {})
        happened = timezone.now() - timedelta(hours=hours)
        usual = {"kind": kind.value, "beacon": beacon, "changed_at": happened}
        return self.file(by, usual | answers, licence=kind is Kind.OWNERSHIP_CHANGE)

    def enter(self, submission: Submission) -> Registration:
        if submission.is_open:
            submission = decide.approve(submission, by=self.clerk, note=_("Checked."))
        assert submission.registration is not None
        return submission.registration

    def early_years(self) -> None:
        """Aircraft 0 to 7 are the club's, 8 to 13 the airline's, and the rest private."""
        order = [14, 0, 15, 16, 1, *range(8, 14), *range(2, 8), *range(17, 42)]
        for place, number in enumerate(order):
            days = 900 - place * 40 if place < 5 else 360 - place * 8
            with ago(days=days):
                if place == 5:
                    load_aircraft_register(self.clerk, up_to_date=False)
                elif place % 3 == 0:
                    bring_up_to_date()
                filed = self.filings(number)
            with ago(days=days, hours=-(55 if place % 9 == 0 else 5 + place % 30)):
                self.records[number], *_others = [self.enter(one) for one in filed]

    def filings(self, number: int) -> list[Submission]:
        if number >= 14:
            return [self.new(number, self.private_owner(number, on_paper=number % 5 == 0))]
        if number < 8:
            expiry = date(timezone.now().year + 4, 6, 30)
            return [
                self.new(
                    number,
                    self.club,
                    beacon=invented.beacon(number) | {"battery_expires_on": expiry},
                )
            ]
        # Two of them are of the second generation.
        tracking = invented.beacon(
            number, BeaconType.DISTRESS_TRACKING, type_approval=12001 if number > 11 else 112
        )
        raft = invented.beacon(number, BeaconType.SURVIVAL, type_approval=245)
        beacons = [tracking, invented.beacon(number), raft][: 3 if number < 11 else 2]
        return [self.new(number, self.airline, beacon=beacon) for beacon in beacons]

    def changes(self) -> None:
        member = self.club[0]
        with ago(days=25):
            successor = invented.beacon(2, type_approval=188)
            self.enter(self.new(2, self.club, beacon=successor, replaces=self.records[2].hex_id))
        with ago(days=21):
            for number, reason in ((17, Reason.SOLD_ABROAD), (18, Reason.STOLEN)):
                self.enter(
                    self.change(number, self.clerk, Kind.DEREGISTRATION, reason=reason.value)
                )
        with ago(days=16):
            buyer, details = self.private_owner(50)
            self.enter(self.change(19, buyer, Kind.OWNERSHIP_CHANGE, hours=70, **details))
        with ago(days=9):
            shelf = {"whereabouts": _("On a shelf in the club's hangar")}
            self.enter(self.change(3, member, Kind.INFORMATION_CHANGE, beacon=shelf, aircraft=None))
            soon = {"battery_expires_on": timezone.localdate() + timedelta(days=40)}
            self.enter(self.change(4, member, Kind.INFORMATION_CHANGE, beacon=soon))
            trip = {
                "notes": _("On a tour along the coast. Tracker: https://tracker.example.org/club"),
                "notes_until": timezone.localdate() + timedelta(days=30),
            }
            self.change(0, member, Kind.INFORMATION_CHANGE, beacon=trip)
            if BeaconType.PERSONAL in current_state().beacon_types:
                linked = {"linked_marks": [invented.mark(6), invented.mark(7)]}
                plb = invented.beacon(5, BeaconType.PERSONAL, type_approval=245) | linked
                self.enter(self.new(5, self.club, beacon=plb))
            if BeaconType.SURVIVAL in current_state().portable_types:
                raft = invented.beacon(4, BeaconType.SURVIVAL, type_approval=245)
                self.enter(self.new(4, self.club, beacon=raft))

    def customer(self) -> None:
        """The club also keeps a member's record, with a note beside a number."""
        member = self.club[0]
        details = invented.holder(47, invented.person(47), "member@example.org")
        details["contacts"][0]["phone"] += " (24h)"
        with ago(days=14):
            self.enter(self.new(47, (member, details)))

    def carriage(self) -> None:
        """Two old club aeroplanes with only a 121.5 MHz ELT, of which one is exempt."""
        if not current_state().has_carriage_rules:
            return
        member, details = self.club
        with ago(days=12):
            for number in (60, 61):
                old = invented.aircraft(number) | {"fixed_elt_121_5": True}
                answers = {"owner": details["owner"], "aircraft": old}
                aircraft = add_aircraft(answers, by=member, channel=Channel.WEB)
            grounds = _("Flown only near its aerodrome until the new ELT is fitted.")
            until = timezone.localdate() + timedelta(days=180)
            grant_exemption(aircraft, by=self.clerk, grounds=grounds, valid_until=until)

    def this_week(self) -> None:
        member = self.club[0]
        with ago(days=4):
            remarks = _("Ballistic parachute fitted")
            self.enter(self.new(46, self.private_owner(46, on_paper=True), remarks=remarks))
        with ago(hours=60):
            returned = self.new(42, self.club)
            question = _("Which of the two contacts should be rung first?")
            decide.return_with_question(returned, by=self.clerk, question=question)
        with ago(hours=50):
            self.new(43, self.private_owner(43))
        with ago(hours=39):
            self.new(44, self.private_owner(44), licence=False)
        with ago(hours=30):
            announce_change(self.records[21], by=self.clerk, nature=Nature.EXPORT)
        with ago(hours=20):
            claimant, details = self.private_owner(51)
            self.change(6, claimant, Kind.OWNERSHIP_CHANGE, **details)
        with ago(hours=7):
            repainted = {"colour": _("Green with white wings")}
            self.change(7, member, Kind.INFORMATION_CHANGE, hours=30, aircraft=repainted)
            wrong = _("The first contact's number is no longer in service.")
            record = self.records[22]
            dead = record.contacts[0]["phone"]
            record_actions.report_wrong_record(
                record.hex_id, by=self.officer, text=wrong, phone=dead
            )
        with ago(hours=3):
            self.new(45, self.private_owner(45, on_paper=True))
            announce_change(self.records[5], by=member, nature=Nature.OTHER)

    def upkeep(self) -> None:
        with ago(hours=2):
            load_aircraft_register(self.clerk, up_to_date=True)
            slip = {"beacon": {"serial_number": f"{self.records[25].serial_number}7"}}
            reason = _("The fax had cut off the last digit.")
            correct_record(
                self.records[25], slip, by=self.clerk, channel=Channel.WEB, reason=reason
            )

    def today(self) -> None:
        latitude, longitude = invented.somewhere()
        load_specimen_alerts(
            by=self.officer,
            near=(latitude, longitude),
            located=self.records[23].hex_id,
            false_alert=self.records[23].hex_id,
            tracked=self.records[8].hex_id,
        )
        next_hour = timezone.now().replace(minute=1, second=0, microsecond=0) + timedelta(hours=1)
        test = {
            "hex_id": self.records[7].hex_id,
            "kind": "cockpit",
            "starts_at": next_hour,
            "duration_seconds": 5,
            "homing_on": False,
            "objective": _("Check the cockpit switch after maintenance"),
            "latitude": latitude,
            "longitude": longitude,
            "address": _("Exampleton aerodrome"),
            "contact_name": invented.person(1),
            "contact_phone": invented.phone(998),
        }
        file_notice(test, by=self.club[0])
        if current_state().test_conditions_bind:
            unmodified = {
                "hex_id": self.records[0].hex_id,
                "kind": "operational_unmodified",
                "starts_at": next_hour + timedelta(days=5),
                "duration_seconds": 600,
                "homing_on": True,
                "objective": _("Prove a new antenna installation by satellite"),
                "description": _("One activation on the apron, with the homing signal on"),
            }
            file_notice(test | unmodified, by=self.club[0])
