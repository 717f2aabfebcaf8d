"""The register's records, their history, and the feed of their changes."""

from collections.abc import Sequence
from typing import Any

from django.db.models import QuerySet
from django.http import Http404
from django.urls import path
from django.utils.translation import gettext as _
from drf_spectacular.utils import extend_schema, extend_schema_field
from rest_framework import serializers
from rest_framework.exceptions import NotFound
from rest_framework.permissions import SAFE_METHODS
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.codec import clean_hex
from registry.api.answer_schema import DetailsSerializer
from registry.api.base import Endpoint
from registry.records.access_log import log_access
from registry.records.answers.choices import REASONS
from registry.records.answers.values import clean_line
from registry.records.models import AccessLog, Channel, Registration, RegistrationEvent
from registry.records.reports import history
from registry.records.reports.filters import RegistrationFilter

READERS: Sequence[Role] = (Role.OWNER, Role.STAFF, Role.RCC)
MAX_FEED_PAGE = 1000


class SnapshotSerializer(DetailsSerializer):
    hex_id = serializers.CharField(source="beacon.hex_id")
    status = serializers.ChoiceField(Registration.Status.values)
    reason = serializers.ChoiceField([*REASONS, ""], help_text="Why it was de-registered.")
    remarks = serializers.CharField(help_text="Those of its de-registration.")
    owner_remarks = serializers.CharField(default="", help_text="From its holder's forms.")
    replaced_by = serializers.CharField(allow_null=True, help_text="Its successor's hex ID.")
    confirmed_at = serializers.DateTimeField()
    equipment_approval = serializers.ChoiceField([*Registration.Approval.values, ""])
    equipment_approval_reference = serializers.CharField()


class RecordSerializer(SnapshotSerializer):
    id = serializers.IntegerField(help_text="Of the registration: a hex ID can return.")
    owner_id = serializers.IntegerField()
    entered_at = serializers.DateTimeField()
    ended_at = serializers.DateTimeField(allow_null=True)
    unconfirmed = serializers.BooleanField()
    miscoded = serializers.BooleanField(help_text="Its ID does not fit its aircraft or country.")
    id_unconfirmed = serializers.BooleanField(help_text="Nothing shows that its ID has no slip.")

    def to_representation(self, instance: Registration) -> dict[str, Any]:
        names = ("id", "owner_id", "entered_at", "ended_at", "miscoded", "id_unconfirmed")
        own = {name: getattr(instance, name) for name in names}
        return super().to_representation(
            instance.snapshot() | own | {"unconfirmed": instance.is_unconfirmed}
        )


class EventSerializer(serializers.ModelSerializer[RegistrationEvent]):
    registration_id = serializers.IntegerField()
    actor = serializers.SerializerMethodField(help_text="To an owner, an outsider's role alone.")
    submission = serializers.CharField(source="submission.reference", allow_null=True)
    before = serializers.SerializerMethodField(
        help_text="Null at first, and to an owner after a sale or undo."
    )
    after = SnapshotSerializer()
    reason = serializers.SerializerMethodField(help_text="Staff's, for a mistake. Not to an owner.")

    class Meta:
        model = RegistrationEvent
        fields = read_only_fields = (
            "id", "registration_id", "action", "at", "actor", "channel", "submission", "before",
            "after", "reason",
        )  # fmt: skip

    def get_reason(self, event: RegistrationEvent) -> str:
        return "" if self.context["request"].user.is_owner else event.reason

    def get_actor(self, event: RegistrationEvent) -> str:
        return history.actor_for(event, self.context["request"].user)

    @extend_schema_field(SnapshotSerializer(allow_null=True))
    def get_before(self, event: RegistrationEvent) -> Any:
        before = history.before_for(event, self.context["request"].user)
        return before and SnapshotSerializer(before).data


class RecordEndpoint(Endpoint):
    roles = READERS
    serializer_class: Any = RecordSerializer
    queryset: Any = Registration.objects.none()

    def get_queryset(self) -> QuerySet[Any]:
        return Registration.objects.visible_to(self.user).with_details()

    def registration(self) -> Registration:
        """The newest that the caller may see of the route's hex ID."""
        hex_id = clean_hex(clean_line(self.kwargs["hex_id"]))
        records = Registration.objects.visible_to(self.user).with_details()
        # Only reading follows a corrected ID: an act must name the record as it is.
        is_read = self.request.method in SAFE_METHODS
        registration = records.newest_of(hex_id) if is_read else records.for_hex(hex_id).first()
        if registration is None:
            raise Http404
        return registration

    def log(self, action: AccessLog.Action, *registrations: Registration) -> None:
        if not self.user.is_owner:
            shown = [registration.hex_id for registration in registrations]
            log_access(self.user, action, Channel.API, hex_ids=shown)


class Beacons(RecordEndpoint):
    roles = (Role.OWNER, Role.STAFF)
    filterset_class = RegistrationFilter

    @extend_schema(operation_id="beacons_list", responses=RecordSerializer(many=True))
    def get(self, request: Request) -> Response:
        """Your fleet, or for staff the register, in the order of entry."""
        page = self.page()
        self.log(AccessLog.Action.RECORD, *page)
        return self.answer_page(page)


class Beacon(RecordEndpoint):
    def get(self, request: Request, hex_id: str) -> Response:
        """The record of this hex ID: the live one, or else the last."""
        registration = self.registration()
        self.log(AccessLog.Action.RECORD, registration)
        return self.answer(registration)


class History(RecordEndpoint):
    serializer_class = EventSerializer
    queryset = RegistrationEvent.objects.none()

    def get_queryset(self) -> QuerySet[RegistrationEvent]:
        registration = self.registration()
        self.log(AccessLog.Action.HISTORY, registration)
        return history.history_of(registration.hex_id, self.user)

    @extend_schema(responses=EventSerializer(many=True))
    def get(self, request: Request, hex_id: str) -> Response:
        """This hex ID's events, oldest first. An owner gets those of its own time as holder."""
        return self.answer_page()


class MomentSerializer(serializers.Serializer[Any]):
    at = serializers.DateTimeField()


class AsAt(RecordEndpoint):
    roles = (Role.STAFF, Role.RCC)
    serializer_class = SnapshotSerializer

    @extend_schema(parameters=[MomentSerializer])
    def get(self, request: Request, hex_id: str) -> Response:
        """The record as it stood at a past time."""
        at, registration = self.parameters(MomentSerializer)["at"], self.registration()
        self.log(AccessLog.Action.HISTORY, registration)
        snapshot = history.record_as_at(registration.hex_id, at, self.user)
        if snapshot is None:
            raise NotFound(_("This hex ID was not yet in the register at that time."))
        return self.answer(snapshot)


class FeedQuerySerializer(serializers.Serializer[Any]):
    cursor = serializers.IntegerField(
        min_value=0, max_value=2**53, default=0, help_text="That of your last answer."
    )
    page_size = serializers.IntegerField(min_value=1, max_value=MAX_FEED_PAGE, default=100)


class FeedEntrySerializer(serializers.ModelSerializer[RegistrationEvent]):
    registration_id = serializers.IntegerField(help_text="Keep your copy by this key.")
    record = SnapshotSerializer(source="after")

    class Meta:
        model = RegistrationEvent
        fields = read_only_fields = ("id", "registration_id", "action", "at", "record")


class FeedSerializer(serializers.Serializer[Any]):
    results = FeedEntrySerializer(many=True)
    cursor = serializers.IntegerField(help_text="Store it with the results, and send it next time.")
    more = serializers.BooleanField(help_text="Whether to ask again at once.")


class Feed(Endpoint):
    roles = (Role.STAFF, Role.RCC)
    serializer_class = FeedSerializer

    @extend_schema(parameters=[FeedQuerySerializer])
    def get(self, request: Request) -> Response:
        """Every change to the register after the cursor, in the order of their commits."""
        query = self.parameters(FeedQuerySerializer)
        cursor, size = query["cursor"], query["page_size"]
        later = RegistrationEvent.objects.filter(pk__gt=cursor).defer("before").order_by("pk")
        events = list(later[: size + 1])
        results = events[:size]
        if results:
            span = f"{results[0].pk}-{results[-1].pk}"
            log_access(self.user, AccessLog.Action.FEED, Channel.API, query=span)
            cursor = results[-1].pk
        return self.answer({"results": results, "cursor": cursor, "more": len(events) > size})


urlpatterns = [
    path("beacons/", Beacons.as_view(), name="beacons"),
    path("beacons/<str:hex_id>/", Beacon.as_view(), name="beacon"),
    path("beacons/<str:hex_id>/history/", History.as_view(), name="history"),
    path("beacons/<str:hex_id>/as-at/", AsAt.as_view(), name="as_at"),
    path("feed/", Feed.as_view(), name="feed"),
]
