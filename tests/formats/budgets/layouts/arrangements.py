"""Where the components, the bands and the totals of a sheet go."""

from dataclasses import dataclass, field
from itertools import groupby

from tests.formats.budgets.layouts.columns import BY_BAND
from tests.formats.budgets.layouts.known import COMPONENTS, combined, effective_dof


@dataclass
class Sheet:
    title: str = ""
    rows: list = field(default_factory=list)
    merges: list = field(default_factory=list)  # row, column, rows, columns

    def add(self, rows, merges=()):
        self.merges += [(len(self.rows) + row, *rest) for row, *rest in merges]
        self.rows += rows


class Arranger:
    """A slot is a column's key, with its band if it has one."""

    def __init__(self, style, columns, bands):
        self.style, self.columns, self.bands, chance = style, columns, bands, style.chance
        self.totals = chance.choice(
            ("", "u", "u", "U", "u U", "u U", "u U", "u k U", "u dof k U", "u U claimed")
        ).split()
        self.above = bool(self.totals) and style.maybe(0.1)
        self.groups = chance.choice(("",) * 6 + ("headed", "subtotals", "subtotals", "parents"))
        if not columns.is_complete and self.groups:
            self.groups = "headed"
        self.idle_row = style.maybe(0.2)
        self.gap = [[]] * style.maybe(0.3)

    def title(self):
        style = self.style
        if style.unit_place == "title":
            return style.with_unit(style.words["title"], style.full_unit)
        return style.words["title"] if style.maybe(0.5) else ""

    def single(self):
        sheet = Sheet(self.title())
        self._table(sheet, [(key, self.bands[0]) for key in self.columns.keys])
        return [sheet]

    def blocks(self):
        """A table for each band: below one another, or on sheets of their own."""
        apart, title = self.style.kind != "csv" and self.style.maybe(0.5), self.title()
        sheets = [] if apart else [Sheet(title)]
        for band in self.bands:
            label = f"{self.style.words['band']}: {self.style.band(band)}"
            if apart:
                sheets.append(Sheet(f"{title} {label}".strip()))
            else:
                sheets[-1].add([[], [label]])
            self._table(sheets[-1], [(key, band) for key in self.columns.keys])
        return sheets

    def across(self):
        """A column, or a group of columns, for each band."""
        style, keys, sheet = self.style, self.columns.keys, Sheet(self.title())
        shared = [(key, self.bands[0]) for key in keys if key not in BY_BAND]
        own = [key for key in keys if key in BY_BAND]
        slots = shared + [(key, band) for band in self.bands for key in own]
        left, bands = [self.columns.heading(key) for key, _ in shared], map(style.band, self.bands)
        blanks, merges = [""] * len(shared), [(0, at, 2, 1) for at in range(len(shared))]
        if len(own) > 1:
            top = [text for band in bands for text in (band, *[""] * (len(own) - 1))]
            heads = [left + top, blanks + [self.columns.heading(k) for k, _ in slots[len(left) :]]]
            merges += [(0, at, 1, len(own)) for at in range(len(left), len(slots), len(own))]
        elif not self.columns.is_complete or style.maybe(0.6):
            heads = [[*left, self.columns.heading(own[0])], [*blanks, *bands]]
            merges.append((0, len(left), 1, len(self.bands)))
        else:
            heads, merges = [left + [style.heading(band) for band in bands]], []
        self._table(sheet, slots, heads, merges)
        return [sheet]

    def down(self):
        """A column that names each row's band, with the rows in the order of the bands."""
        style, sheet = self.style, Sheet(self.title())
        repeated, self.groups = style.maybe(0.5), ""
        slots = [(key, 0) for key in ("band", *self.columns.keys)]
        sheet.add(self._headings(slots))
        for band in self.bands:
            slots = [(key, band) for key in self.columns.keys]
            rows, label = self._body(slots) + self._totals(slots), style.band(band)
            rows = [[label if repeated or not at else "", *row] for at, row in enumerate(rows)]
            sheet.add(rows, [] if repeated else [(0, 0, len(rows), 1)])
        return [sheet]

    def sub_rows(self):
        """A row for each component, and further rows for those that change with the band."""
        style, sheet, keys = self.style, Sheet(self.title()), self.columns.keys
        keys[:] = [key for key in keys if key != "share"]
        at = keys.index("name") + 1
        sheet.add(self._headings([(key, 0) for key in (*keys[:at], "band", *keys[at:])]))
        for each in COMPONENTS:
            rows = [[self.columns.cell(key, each, band) for key in keys] for band in self.bands]
            if len(set(each.contributions)) == 1:
                whole = style.band(self.bands[0], self.bands[-1])
                sheet.add([[*rows[0][:at], whole, *rows[0][at:]]])
                continue
            for band, row in zip(self.bands, rows, strict=True):
                names = row[:at] if band == self.bands[0] else [""] * at
                sheet.add([[*names, style.band(band), *row[at:]]])
        for band in self.bands:
            rows = self._totals([(key, band) for key in keys])
            sheet.add([[*row[:at], style.band(band), *row[at:]] for row in rows])
        return [sheet]

    def transposed(self):
        """A row for each band, and a column for each component."""
        style, sheet = self.style, Sheet(self.title())
        self.columns.keys, self.groups = ["name", self.columns.result], ""
        slots = [("name", 0), *((self.columns.result, band) for band in self.bands)]
        body, totals = self._body(slots), self._totals(slots)
        for row in body + (totals if style.total_unit == style.unit else []):
            is_amount = row in body or not isinstance(row[1], int)
            row[0] = style.heading(row[0]) if is_amount else row[0]
        lines = [[style.words["band"], *map(style.band, self.bands)]]
        lines += totals + body if self.above else body + totals
        rows = [list(row) for row in zip(*lines, strict=True)]
        if style.unit_place == "row":
            own = style.total_unit == style.unit
            units = (
                style.full_unit if line in body or (own and not isinstance(line[1], int)) else ""
                for line in lines[1:]
            )
            rows.insert(1, ["", *units])
        sheet.add(rows)
        return [sheet]

    def _table(self, sheet, slots, headings=None, merges=()):
        sheet.add(self._headings(slots, headings), merges)
        body, totals = self._body(slots), self._totals(slots)
        sheet.add(totals + self.gap + body if self.above else body + self.gap + totals)

    def _headings(self, slots, rows=None):
        rows = rows or [[self.columns.heading(key) for key, _ in slots]]
        units = [self.columns.unit(key) for key, _ in slots]
        return [*rows, units] if self.style.unit_place == "row" and any(units) else rows

    def _line(self, slots, label, value=None, key=""):
        key = key or self.columns.result
        return [
            label if own == "name" else value(band) if value and own == key else ""
            for own, band in slots
        ]

    def _body(self, slots):
        style, rows = self.style, []
        for group, grouped in groupby(COMPONENTS, lambda each: each.group):
            members, name = list(grouped), style.words[f"group{group}"]

            def subtotal(band, members=members):
                return style.amount(combined(band, members))

            if self.groups:
                rows.append(self._line(slots, name, subtotal if self.groups == "parents" else None))
            for each in members:
                rows.append([self.columns.cell(key, each, band) for key, band in slots])
                if self.groups == "parents":
                    at = [key for key, _ in slots].index("name")
                    rows[-1][at] = f"– {rows[-1][at]}"
            if self.groups == "subtotals":
                rows.append(self._line(slots, f"{style.words['subtotal']}: {name}", subtotal))
        if self.idle_row:
            rows.append(
                self._line(slots, style.words["nothing"], lambda _: style.words["negligible"])
            )
        return rows

    def _totals(self, slots):
        style, words, label = self.style, self.style.words, self.style.total_label
        expanded = words["expanded"] + ("" if "k" in self.totals else " (k = 2)")
        lines = {
            "u": (label(words["combined"]), lambda band: style.total(combined(band))),
            "dof": (words["effective"], effective_dof),
            "k": (words["k"], lambda _: 2),
            "U": (label(expanded), lambda band: style.total(2 * combined(band))),
            "claimed": (
                label(words["claimed"]),
                lambda b: style.total(10 * (combined(b) // 5 + 1)),
            ),
        }
        rows = [self._line(slots, *lines[name]) for name in self.totals]
        if rows and "variance" in self.columns.keys:
            variance = self.columns.variance
            rows.insert(
                0, self._line(slots, words["sum"], lambda b: variance(combined(b)), "variance")
            )
        return rows
