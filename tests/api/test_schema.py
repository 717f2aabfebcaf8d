import io

from django.core.management import call_command

from registry.api.reference import openapi_schema


def test_the_schema_is_valid_and_nothing_in_it_is_guessed(db):
    written = io.StringIO()
    call_command("spectacular", validate=True, fail_on_warn=True, stdout=written)
    assert "/api/v1/submissions/check/" in written.getvalue()


def test_every_call_is_described():
    for path, operations in openapi_schema()["paths"].items():
        for operation in operations.values():
            assert not operation["description"].startswith("For:"), path
            assert operation["summary"], path


def test_the_examples_of_submissions_can_be_filed(api_of, owner, staff):
    body = openapi_schema()["paths"]["/api/v1/submissions/"]["post"]["requestBody"]
    for example in body["content"]["application/json"]["examples"].values():
        filed = api_of(owner).post("/api/v1/submissions/", example["value"])
        assert filed.status_code == 201, filed.text
        approval = f"/api/v1/submissions/{filed.json()['reference']}/approve/"
        api_of(staff).post(approval, {"note": "Checked."})
