"""The table of `keycomp consensus`: `lab,value,u[,dof][,in_kcrv]`."""

from apps.formats.consensus.reader import LaboratoryValue, read_consensus
from apps.formats.consensus.roles import VOCABULARY

__all__ = ["VOCABULARY", "LaboratoryValue", "read_consensus"]
