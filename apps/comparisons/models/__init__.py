from apps.comparisons.models.artefact import Correlation, Loops, Measurand, Series
from apps.comparisons.models.audit import Audience, AuditEntry, AuditHead
from apps.comparisons.models.comparison import Comparison, Instrument, Kind, Participant
from apps.comparisons.models.network import Site, Station
from apps.comparisons.models.people import Application, Invitation, Membership, Operator, Role
from apps.comparisons.models.protocol import ProtocolApproval, ProtocolVersion

__all__ = [
    "Application",
    "Audience",
    "AuditEntry",
    "AuditHead",
    "Comparison",
    "Correlation",
    "Instrument",
    "Invitation",
    "Kind",
    "Loops",
    "Measurand",
    "Membership",
    "Operator",
    "Participant",
    "ProtocolApproval",
    "ProtocolVersion",
    "Role",
    "Series",
    "Site",
    "Station",
]
