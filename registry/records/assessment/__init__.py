"""The findings on a submission: the State's rules, and what only the register can know."""

from registry.records.assessment.claims import mark_is_anothers
from registry.records.assessment.consistency import CLOCK_TOLERANCE
from registry.records.assessment.findings import Assessment, assess, review

__all__ = ["CLOCK_TOLERANCE", "Assessment", "assess", "mark_is_anothers", "review"]
