"""A laboratory's results in an artefact comparison: `series,point,value,U,k`."""

from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.artefact_results.reader import HEADINGS, read_results, write_results

__all__ = ["HEADINGS", "ArtefactContext", "read_results", "write_results"]
