"""The Results sheet: the index with its results, one row for each case."""

import math
import textwrap
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import repeat
from typing import Any

import numpy as np
from xlsxwriter.utility import xl_col_to_name

from ..checks.verdict import VERDICTS
from .columns import Column
from .streamed import StreamedSheet, content, row_tag, style_attribute
from .xlsx import FOUR_FIGURES, Book, lines_needed, set_up_page, text_length

NAME = "Results"
_MOST_LINKS = 65_530  # Excel's limit for one sheet
_HEADER_ROWS = 2
"""The labels, for people; and the names, by which the sheet is read back."""
_LEADING = """
    case service verdict utilisation ratio ratio_limit fs fnc velocity v_clear margin reasons
""".split()
_SENTENCE_WIDTHS = {"reasons": 52, "notes": 80, "redesigns": 80}
_TEXT_WIDTHS = {"tag": 24, "case": 14, "service": 26}
"""Beyond these they wrap, so that the sheet prints at a size that can be read."""
_SHARES = ("margin", "immersion_share")
_LINE = 13.5
_CHUNK = 2000
_ROW = "\0"
"""Stands for the row's number in an address. No text that is fit for XML holds it."""


class _Encoder:
    """The XML of cells, from just after their addresses."""

    def __init__(self, book: Book, leading: Sequence[Column]) -> None:
        def style(names: str, number_format: str = "") -> str:
            return '"' + style_attribute(book, names, number_format)

        self.plain, self.date = style("plain"), style("date")
        self.labels = {"index": style("header flowing"), "": style("section flowing")}
        self.labels["used"], self.names = style("header muted flowing"), style("name")
        self.leading = leading
        self.by_role = {"reasons": style("indent flowing"), "wrapped": style("flowing")}
        self.by_role["link"] = style("link flowing")
        self.percent = style("percent")
        self.verdicts = {verdict: style(verdict.replace(" ", "-")) for verdict in VERDICTS}
        self.steps = [least for least, _ in reversed(FOUR_FIGURES)]
        self.figures = ["", *(style("plain", pattern) for _, pattern in reversed(FOUR_FIGURES))]

    def label(self, column: Column) -> str:
        role = "" if any(column is first for first in self.leading) else column.role
        return self.labels.get(role, self.labels[""]) + content(column.label)

    def name(self, column: Column) -> str:
        return self.names + content(column.header)

    def _cell(self, value: Any, role: str, address: str) -> str:
        if value is None or value == "":
            return ""
        style = self.date if isinstance(value, date) else self.by_role.get(role, self.plain)
        return address + (self.verdicts[value] if "verdict" in role else style) + content(value)

    def column(self, values: Sequence[Any], role: str, address: str) -> list[str]:
        """Whole cells, each starting with `address`."""
        distinct = set(values) - {None}
        if role not in ("index", "link", "wrapped") and isinstance(
            next(iter(distinct), None), float
        ):
            styles = [self.percent] * len(self.figures) if role in _SHARES else self.figures
            patterns = [f"{address}{style}><v>%.12g</v></c>\n" for style in styles]
            numbers = tuple(filter(math.isfinite, distinct))
            kinds = np.searchsorted(self.steps, np.abs(numbers), "right").tolist()
            cells = "".join(map(patterns.__getitem__, kinds)) % numbers  # one call is the quickest
            known = dict(zip(numbers, cells.splitlines(), strict=True))
        elif distinct & {0, 1}:  # True and 1.0 would be one key
            return [self._cell(value, role, address) for value in values]
        else:
            known = {value: self._cell(value, role, address) for value in distinct}
        return list(map(known.get, values, repeat("")))


def _label_lines(column: Column, width: float) -> int:
    """Labels wrap between words. One very long label is cut, to leave the rows room on screen."""
    lines = textwrap.wrap(column.label, int(width) - 1)
    return min(max(sum(lines_needed(line, int(width)) for line in lines), 3), 5)


def _rows(
    columns: list[Column], roles: list[str], widths: list[float], encoder: _Encoder
) -> Iterator[str]:
    opens = [f'<c r="{xl_col_to_name(n)}' for n in range(len(columns))]
    labels = _LINE * max(map(_label_lines, columns, widths)) + 1.5
    for line, (tall, cell) in enumerate([(labels, encoder.label), (25, encoder.name)]):
        headers = (f"{a}{line + 1}{cell(b)}" for a, b in zip(opens, columns, strict=True))
        yield f"{row_tag(line, tall)}{''.join(headers)}</row>"
    roles = [
        "wrapped" if c.field in _TEXT_WIDTHS and role == "index" else role
        for c, role in zip(columns, roles, strict=True)
    ]
    wrapped = [
        (column.values, int(width))
        for column, width in zip(columns, widths, strict=True)
        if column.role == "reasons" or column.field in _TEXT_WIDTHS
    ]
    for start in range(0, len(columns[0].values), _CHUNK):
        chunk = [
            encoder.column(column.values[start : start + _CHUNK], role, opening + _ROW)
            for column, role, opening in zip(columns, roles, opens, strict=True)
        ]
        needs = (
            [
                lines_needed(v, width) if v.__class__ is str else 1
                for v in values[start : start + _CHUNK]
            ]
            for values, width in wrapped
        )
        heights = (_LINE * max(row) + 1.5 for row in zip(*needs, strict=True))
        lines = []
        for number, (height, cells) in enumerate(
            zip(heights, zip(*chunk, strict=True), strict=True), start + _HEADER_ROWS
        ):
            body = "".join(cells).replace(_ROW, str(number + 1))
            lines.append(f"{row_tag(number, height)}{body}</row>")
        yield "".join(lines)


def _width(column: Column) -> float:
    if column.role in _SENTENCE_WIDTHS:
        return _SENTENCE_WIDTHS[column.role]
    texts = (value for value in column.values[:2000] if isinstance(value, str))
    longest = max(map(text_length, texts), default=0)
    longest = 15 if any(isinstance(v, date) for v in column.values[:200]) else longest
    words = [
        *map(text_length, column.label.split()),
        0.8 * max(map(text_length, column.header.split()), default=0),
    ]
    return min(max(longest + 2, max(words) + 2, 9), _TEXT_WIDTHS.get(column.field, 40))


def _groups(columns: list[Column]) -> list[list[Column]]:
    """What people look for, which prints; the index; the looked-up values; the other results."""
    first = [columns[0]] if columns[0].role == "index" else []
    for key in _LEADING:
        found = [
            column for column in columns[len(first[:1]) :] if key in (column.field, column.role)
        ]
        first += found[-1:]
    rest = [column for column in columns if not any(column is chosen for chosen in first)]
    own, used = ([column for column in rest if column.role == role] for role in ("index", "used"))
    return [first, own, used, [column for column in rest if column.role not in ("index", "used")]]


def add_results(book: Book, columns: list[Column], links: Sequence[str], system: str) -> None:
    """`links` holds each row's link to its datasheet, or is empty."""
    sheet = book.add_worksheet(NAME, worksheet_class=StreamedSheet)
    groups = _groups(columns)
    columns = [column for group in groups for column in group]
    roles, widths = [column.role for column in columns], list(map(_width, columns))
    count = len(columns[0].values)
    if links and count <= _MOST_LINKS:
        roles[0] = "link"
        for row, link in enumerate(links, start=_HEADER_ROWS):
            sheet.link(row, 0, link)
    # A group folds away behind its first column.
    levels = [
        int(bool(n and place)) for n, group in enumerate(groups) for place in range(len(group))
    ]
    for number, (width, level) in enumerate(zip(widths, levels, strict=True)):
        sheet.set_column(number, number, width, None, {"level": level})
    sheet.outline_settings(symbols_right=False)
    encoder, last = _Encoder(book, groups[0]), _HEADER_ROWS + count - 1
    sheet.stream(last, len(columns) - 1, lambda: _rows(columns, roles, widths, encoder))
    sheet.freeze_panes(_HEADER_ROWS, 1)
    sheet.autofilter(_HEADER_ROWS - 1, 0, last, len(columns) - 1)
    set_up_page(sheet, system, landscape=True)
    sheet.hide_gridlines(0)
    sheet.print_area(0, 0, last, len(groups[0]) - 1)
    sheet.repeat_rows(0, _HEADER_ROWS - 1)
