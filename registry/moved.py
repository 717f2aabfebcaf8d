"""Keeps the import paths of released versions working. The project itself uses none of them."""

import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pkgutil import resolve_name
from types import ModuleType
from typing import Any

# A released module, and where it is now.
MODULES = {
    "accounts.compiled": "registry.prepared_queries",
    "registry.aircraft": "registry.shared_pages",
    "registry.aircraft.pages": "registry.shared_pages.aircraft",
    "registry.answer_pages": "registry.shared_pages",
    "registry.answer_pages.fields": "registry.shared_pages.answer_fields",
    "registry.answer_pages.rows": "registry.shared_pages.answer_rows",
    "registry.api.answers": "registry.api.answer_schema",
    "registry.api.follow_up": "registry.api.staff_tasks",
    "registry.api.upkeep": "registry.api.record_actions",
    "registry.api.wire": "registry.api.request_formats",
    "registry.catalogues": "registry.language.catalogues",
    "registry.clocks.jobs": "registry.clocks.due_work",
    "registry.clocks.tidying": "registry.clocks.leftovers",
    "registry.clocks.turns": "registry.clocks.worker_locks",
    "registry.exchange.returned": "registry.exchange.returned_rows",
    "registry.exchange.sheets.guarding": "registry.exchange.sheets.formula_guard",
    "registry.exchange.working": "registry.exchange.import_worker",
    "registry.incidents.handling": "registry.incidents.officer_actions",
    "registry.incidents.receiving": "registry.incidents.alert_intake",
    "registry.incidents.specimens": "registry.incidents.demo_alerts",
    "registry.library_texts": "registry.language.library_texts",
    "registry.owners.announcing": "registry.owners.announced_changes",
    "registry.owners.closing": "registry.owners.account_closure",
    "registry.owners.confirming": "registry.owners.confirmation",
    "registry.owners.form.companions": "registry.owners.form.other_elts",
    "registry.owners.form.filling": "registry.owners.form.draft_progress",
    "registry.owners.form.sending": "registry.owners.form.send_draft",
    "registry.owners.form.showing": "registry.owners.form.page_context",
    "registry.owners.form.starting": "registry.owners.form.start_draft",
    "registry.records.answers.showing": "registry.records.answers.display",
    "registry.records.assessment.form": "registry.records.assessment.consistency",
    "registry.records.assessment.judging": "registry.records.assessment.findings",
    "registry.records.assessment.meanwhile": "registry.records.assessment.since_filing",
    "registry.records.assessment.rules": "registry.records.assessment.state_rules",
    "registry.records.attachments": "registry.records.casework.attachments",
    "registry.records.bulk.correcting": "registry.records.bulk.corrections",
    "registry.records.bulk.entering": "registry.records.bulk.batches",
    "registry.records.bulk.follow_up": "registry.records.bulk.staff_tasks",
    "registry.records.bulk.inserting": "registry.records.bulk.inserts",
    "registry.records.bulk.saving": "registry.records.bulk.standing",
    "registry.records.carriage": "registry.records.aircraft.carriage",
    "registry.records.changes": "registry.records.casework.announced_changes",
    "registry.records.deciding": "registry.records.casework.decide",
    "registry.records.departures": "registry.records.aircraft.departures",
    "registry.records.draft_notes": "registry.records.casework.draft_notes",
    "registry.records.entry": "registry.records.entering.enter",
    "registry.records.figures": "registry.records.reports.figures",
    "registry.records.filters": "registry.records.reports.filters",
    "registry.records.fleet": "registry.records.aircraft.listing",
    "registry.records.form_errors": "registry.shared_pages.form_errors",
    "registry.records.held_data": "registry.records.privacy.held_data",
    "registry.records.history": "registry.records.reports.history",
    "registry.records.invitations": "registry.records.casework.invitations",
    "registry.records.lookup.log_filter": "registry.records.reports.access_log_filter",
    "registry.records.lookup.near": "registry.records.lookup.near_ids",
    "registry.records.lookup.reading": "registry.records.lookup.card_queries",
    "registry.records.portables": "registry.records.aircraft.portables",
    "registry.records.proofs": "registry.records.entering.proofs",
    "registry.records.proposal": "registry.records.entering.proposal",
    "registry.records.repeats": "registry.records.entering.report_times",
    "registry.records.retention": "registry.records.privacy.retention",
    "registry.records.spreading": "registry.records.casework.fleet_contacts",
    "registry.records.submitting": "registry.records.casework.submit",
    "registry.records.upkeep": "registry.records.casework.record_actions",
    "registry.records.waiting": "registry.records.entering.open_submissions",
    "registry.rescue.calls": "registry.records.lookup.calls",
    "registry.rescue.showing": "registry.rescue.shown_cards",
    "registry.site.guards": "registry.site.limits",
    "registry.site.locale": "registry.language.middleware",
    "registry.staff.follow_up": "registry.staff.work_lists",
}
# By a module's present path, the released names that have left it, and where each is now.
NAMES: dict[str, dict[str, str]] = {
    "registry.clocks.outbox": {"TOO_LARGE": "registry.clocks.mail_server:TOO_LARGE"},
    "registry.exchange.cells": {"BETWEEN_PHONES": "registry.records.answers.telephones:JOINT"},
    "registry.exchange.headers": {
        "PHONE": "registry.exchange.contents:SEVEN_DIGITS",
        "is_hex_id": "registry.exchange.contents:is_hex_id",
        "recognise": "registry.exchange.mapping:recognise",
    },
    "registry.exchange.rows": {"SECOND_PHONE": "registry.exchange.row_people:SECOND_PHONE"},
    "registry.exchange.table": {
        "LINES_SEARCHED": "registry.exchange.sheets.book:LINES_SEARCHED",
        "MAX_SHEETS": "registry.exchange.sheets.book:MAX_SHEETS",
        "OTHER_FORMATS": "registry.exchange.sheets.book:OTHER_FORMATS",
        "Reader": "registry.exchange.sheets.lines:Reader",
        "SAMPLES": "registry.exchange.layout:SAMPLES",
        "refuse_if_too_large": "registry.exchange.sheets.lines:refuse_if_too_large",
    },
    "registry.records.bulk.corrections": {"ATTESTED": "registry.records.entering.proofs:ATTESTED"},
    "registry.records.bulk.rows": {
        "settle_repeats": "registry.records.bulk.repeats:settle_repeats"
    },
    "registry.exchange.sheets.xlsx_reading": {
        "BLOCK": "registry.exchange.sheets.packed_xml:BLOCK",
        "MAX_PACKING_RATIO": "registry.exchange.sheets.packed_xml:MAX_PACKING_RATIO",
    },
    "registry.records.bulk.holders": {
        "IDENTIFYING": "registry.records.entering.identity:IDENTIFYING"
    },
    "registry.records.bulk.standing": {
        "save_holders": "registry.records.bulk.holders:save_holders"
    },
    "registry.rescue.forms": {
        "CloseForm": "registry.rescue.incident_forms:CloseForm",
        "StepForm": "registry.rescue.incident_forms:StepForm",
    },
    "registry.records.lookup.card_queries": {
        "MAX_OTHER_BEACONS": "registry.records.lookup.same_aircraft:MAX_OTHER_BEACONS"
    },
    "registry.records.lookup.cards": {"Section": "registry.records.answers.sections:Section"},
}


class _Alias:
    """Gives the very module that moved, so that patching either path patches both."""

    def create_module(self, spec: ModuleSpec) -> None:
        return None

    def exec_module(self, module: ModuleType) -> None:
        sys.modules[module.__name__] = import_module(MODULES[module.__name__])


class _WithOldNames(SourceFileLoader):
    def exec_module(self, module: ModuleType) -> None:
        def old_name(name: str) -> Any:
            if name not in NAMES[self.name]:
                raise AttributeError(f"module {self.name!r} has no attribute {name!r}")
            return resolve_name(NAMES[self.name][name])

        super().exec_module(module)
        vars(module)["__getattr__"] = old_name


class _Finder:
    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        if name in MODULES:
            return ModuleSpec(name, _Alias())  # type: ignore[arg-type]
        spec = PathFinder.find_spec(name, path) if name in NAMES else None
        if spec and spec.origin:
            spec.loader = _WithOldNames(name, spec.origin)
        return spec


def keep_old_paths() -> None:
    if not any(isinstance(finder, _Finder) for finder in sys.meta_path):
        sys.meta_path.insert(0, _Finder())
