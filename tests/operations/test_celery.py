from registry.celery import app


def test_beat_sends_only_tasks_that_exist():
    app.loader.import_default_modules()
    assert {entry["task"] for entry in app.conf.beat_schedule.values()} <= set(app.tasks)


def test_each_of_beats_messages_expires_by_the_time_that_the_next_is_well_due():
    for entry in app.conf.beat_schedule.values():
        assert entry["schedule"] <= entry["options"]["expires"] <= entry["schedule"] + 30
