"""The series and the point of a result, from wherever the mapping has them."""

from typing import Any

from apps.formats import cells
from apps.formats.artefact_results.context import ArtefactContext
from apps.formats.mapped.sections import MappedRecord, MappedSection
from apps.formats.mapping import Use
from apps.formats.problems import Problem, quote, shorten
from apps.formats.reading import Reading
from apps.metrology.artefact.snapshot import Series


class ResultRecord(MappedRecord):
    value_use = Use()

    def __init__(self, section: MappedSection, index: int, reading: Reading[Any]) -> None:
        super().__init__(section, index, reading)
        self.value_use = section.uses[section.positions["value"]]
        if named := self.use.name or self.value_use.name:
            self._texts["point"] = named  # a point that the mapping names stands for the cell


def series_of(record: ResultRecord, context: ArtefactContext) -> tuple[str, Series | None]:
    """The nearest that is said of it first: by its field, its row, its cells, then its block.

    Each gives a key, or an artefact or a quantity, which narrows it down.
    """
    section = record.section
    said: list[tuple[str, int | None]] = [(record.value_use.series, None)]
    if record.use.series:
        said.append((record.use.series, None))
    else:
        said += [(record.raw(at), at) for at in section.with_role("series")]
    if known := section.settled.get(alike := ("series", *said)):
        return known.key, known
    candidates = list(context.series)
    for text, at in [*said, (section.view.block.use.series, None)]:
        if at is None and not text:
            continue
        if not context.series:
            return record.read_given("series", text, cells.read_name, ""), None
        named = {each.key for each in context.series_named(text)}
        if not (candidates := [each for each in candidates if each.key in named]):
            _refuse(record, context, text, at)
            return "", None
        if len(candidates) == 1:
            break
    if len(candidates) == 1:
        section.settled[alike] = candidates[0]
        return candidates[0].key, candidates[0]
    keys = ", ".join(shorten(each.key) for each in candidates[:12])
    cause = "give these values their series along with their role" + (keys and f": one of {keys}")
    if not any(text for text, _ in said):
        cause = f"the column “series” is missing; add it, or {cause}"
    _fail(record, section.problem(cause, section.positions["value"]))
    return "", None


def _refuse(record: ResultRecord, context: ArtefactContext, text: str, at: int | None) -> None:
    cause = (
        f"{quote(text)} is another series than the one that the column, row or table names; "
        "correct one of them"
    )
    try:
        if not context.series_named(text):
            context.series_names.read(text)
    except cells.CellError as error:
        cause = str(error)
    if at is None and text != record.use.series:
        _fail(record, record.section.problem(cause, record.section.positions["value"]))
    else:
        _fail(record, record.problem("series" if at is None else at, cause))


def _fail(record: ResultRecord, problem: Problem) -> None:
    record.failed.add("series")
    record.reading.error(problem)
