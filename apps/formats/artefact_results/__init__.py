"""A laboratory's results in an artefact comparison: `series,point,value,U,k`."""

from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.reader import HEADINGS, read_results, write_results
from apps.formats.artefact_results.roles import VOCABULARY

__all__ = ["HEADINGS", "VOCABULARY", "ArtefactContext", "read_results", "write_results"]
