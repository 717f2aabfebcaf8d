"""Staff putting the register right, and approving in bulk."""

from typing import Any

from django.urls import path
from drf_spectacular.utils import extend_schema
from rest_framework import serializers
from rest_framework.request import Request
from rest_framework.response import Response

from accounts.models import Role
from beacons.text import Text
from registry.api import examples
from registry.api.base import Endpoint
from registry.api.beacons import RecordEndpoint
from registry.api.owners import OwnerEndpoint
from registry.records.casework.batch_approval import MAX_BATCH, approve_many
from registry.records.casework.corrections import correct_record
from registry.records.casework.merging import merge_owners, owner_items
from registry.records.casework.moving import move_records
from registry.records.casework.undo import undo_change
from registry.records.errors import Refused
from registry.records.models import Channel
from registry.records.reports.duplicate_owners import CLUES, likely_duplicates
from registry.records.writing import MAX_REMARK_LENGTH

MAX_KEY = 2**53
MAX_PAIRS = 1000


class MistakeSerializer(serializers.Serializer[Any]):
    reason = serializers.CharField(max_length=MAX_REMARK_LENGTH, help_text="For the history.")


class UndoSerializer(MistakeSerializer):
    event = serializers.IntegerField(
        required=False,
        help_text="The `id` of the change, from the history. Needed to go back past an undo.",
    )
    requeue = serializers.BooleanField(
        required=False, help_text="Put its submission back in the queue, and do not reject it."
    )


class Undo(RecordEndpoint):
    roles = (Role.STAFF,)

    @extend_schema(
        request=UndoSerializer,
        examples=[examples.request("A reason", {"reason": "The wrong form was approved."})],
    )
    def post(self, request: Request, hex_id: str) -> Response:
        """Reverse the record's latest change. 409 says why it cannot be."""
        record, given = self.registration(), self.body(UndoSerializer)
        return self.answer(undo_change(record, by=self.user, channel=Channel.API, **given))


class RecordCorrectionSerializer(MistakeSerializer):
    beacon = serializers.DictField(required=False, help_text="Its `hex_id` is the right ID.")
    owner = serializers.DictField(required=False)
    contacts = serializers.ListField(child=serializers.DictField(), required=False)
    aircraft = serializers.DictField(required=False, allow_null=True)
    override = serializers.BooleanField(required=False, help_text="Although it breaks a rule.")


class Correct(RecordEndpoint):
    roles = (Role.STAFF,)

    @extend_schema(
        request=RecordCorrectionSerializer,
        examples=[examples.request("A slip", {"reason": "Misread.", "owner": {"city": "Faro"}})],
    )
    def post(self, request: Request, hex_id: str) -> Response:
        """Correct what was entered wrongly. Sections are as in a submission; the rest stays."""
        record, given = self.registration(), self.body(RecordCorrectionSerializer)
        options = {name: given[name] for name in ("reason", "override") if name in given}
        return self.answer(
            correct_record(record, given, by=self.user, channel=Channel.API, **options)
        )


class PairSerializer(serializers.Serializer[Any]):
    first = serializers.IntegerField(help_text="An owner's `id`.")
    second = serializers.IntegerField()
    clues = serializers.ListField(child=serializers.ChoiceField(CLUES))


class PairsSerializer(serializers.Serializer[Any]):
    count = serializers.IntegerField()
    results = PairSerializer(many=True, help_text=f"The {MAX_PAIRS} most alike.")


class Duplicates(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = PairsSerializer

    def get(self, request: Request) -> Response:
        """Pairs of owners that are likely one."""
        pairs = likely_duplicates()
        return self.answer({"count": len(pairs), "results": pairs[:MAX_PAIRS]})


class MergeSerializer(MistakeSerializer):
    duplicate = serializers.IntegerField(min_value=1, max_value=MAX_KEY, help_text="Its `id`.")
    take = serializers.ListField(
        child=serializers.ChoiceField(owner_items()),
        required=False,
        max_length=len(owner_items()),
        help_text="The items in which the duplicate is right. By default, those that it alone has.",
    )


class Merge(OwnerEndpoint):
    @extend_schema(
        request=MergeSerializer,
        examples=[examples.request("A duplicate", {"duplicate": 2, "reason": "Same tax number."})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Merge a duplicate into this owner. It cannot be undone."""
        kept, given = self.get_object(), self.body(MergeSerializer)
        duplicate = self.get_queryset().filter(pk=given.pop("duplicate")).first()
        if duplicate is None:
            raise Refused.because("invalid", "duplicate", Text("Choose two different owners."))
        return self.answer(
            merge_owners(kept, duplicate, by=self.user, channel=Channel.API, **given)
        )


class MoveSerializer(MistakeSerializer):
    email = serializers.CharField(max_length=254, help_text="Without an account, it is invited.")
    replace_email = serializers.BooleanField(required=False, help_text="Make it the owner's too.")
    whole_account = serializers.BooleanField(required=False, help_text="With its other owners.")


class Move(OwnerEndpoint):
    @extend_schema(
        request=MoveSerializer,
        examples=[examples.request("An heir", {"email": "heir@example.org", "reason": "A will."})],
    )
    def post(self, request: Request, id: int) -> Response:
        """Move this owner's records to the account with that e-mail address."""
        owner, given = self.get_object(), self.body(MoveSerializer)
        return self.answer(move_records(owner, by=self.user, channel=Channel.API, **given))


class ApprovalsSerializer(serializers.Serializer[Any]):
    references = serializers.ListField(
        child=serializers.CharField(max_length=13), max_length=MAX_BATCH
    )
    note = serializers.CharField(
        required=False,
        allow_blank=True,
        max_length=MAX_REMARK_LENGTH,
        help_text="Needed for those without a licence.",
    )


class BatchSerializer(serializers.Serializer[Any]):
    entered = serializers.ListField(child=serializers.CharField())
    left = serializers.DictField(child=serializers.CharField(), help_text="By reference, why.")


class Approvals(Endpoint):
    roles = (Role.STAFF,)
    serializer_class = BatchSerializer

    @extend_schema(
        request=ApprovalsSerializer,
        examples=[examples.request("A fleet", {"references": ["ELT-2345-6789"], "note": "Seen."})],
    )
    def post(self, request: Request) -> Response:
        """Approve many submissions. Any with a warning other than a missing licence is left."""
        return self.answer(approve_many(by=self.user, **self.body(ApprovalsSerializer)))


urlpatterns = [
    path("beacons/<str:hex_id>/undo/", Undo.as_view(), name="undo"),
    path("beacons/<str:hex_id>/correct/", Correct.as_view(), name="correct"),
    path("owners/duplicates/", Duplicates.as_view(), name="duplicate_owners"),
    path("owners/<int:id>/merge/", Merge.as_view(), name="merge_owners"),
    path("owners/<int:id>/move/", Move.as_view(), name="move_records"),
    path("approvals/", Approvals.as_view(), name="approvals"),
]
