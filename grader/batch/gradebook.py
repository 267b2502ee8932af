"""Filling the marks into a copy of a course site's export."""

from collections.abc import Sequence
from dataclasses import dataclass

from grader.batch.identities import match
from grader.batch.lms import GRADEBOOKS
from grader.batch.roster import listed_in
from grader.batch.spreadsheets import csv_text, read_number, read_spreadsheet, value
from grader.batch.students import Student
from grader.documents.characters import plain_key
from grader.documents.errors import InputError
from grader.documents.loading import FilePath
from grader.exercises.exercise import Exercise
from grader.reports.phrases import number
from grader.wording import counted, did_you_mean, listed, quoted

_EXCUSED = "EX"
_LEAST_LOSS = 0.01
"""Marks are written to two places, and rounding must not turn a wrong answer into full marks."""


@dataclass(frozen=True)
class FilledGradebook:
    content: bytes
    remarks: list[str]


class Gradebook:
    def __init__(self, path: FilePath, column: str | None) -> None:
        exports = ", or ".join(form.export for _, form in sorted(GRADEBOOKS.items()))
        self._sheet = sheet = read_spreadsheet(
            path,
            lambda headings: any(form.fits(headings) for form in GRADEBOOKS.values()),
            f"Export {exports}, as CSV with English headings.",
        )
        for line, cells in sheet.rows:
            if any("\ufffd" in cell for cell in cells):
                problem = "this row has a damaged character, so it cannot be copied unchanged"
                raise InputError(line, problem, "Export the gradebook again.", sheet.file)
        self._site = next(name for name, form in GRADEBOOKS.items() if form.fits({*map(plain_key, sheet.header)}))
        self._listed = listed_in(sheet)
        self._column = column

    def _grade_column(self, exercises: Sequence[Exercise]) -> int:
        header, forms = self._sheet.header, GRADEBOOKS.values()
        titles = {
            n: title for n, heading in enumerate(header) for form in forms if (title := form.short_title(heading))
        }
        if self._column:
            wanted = plain_key(self._column)
            found = [n for n, heading in enumerate(header) if wanted in map(plain_key, (heading, titles.get(n, "")))]
        else:
            found = GRADEBOOKS[self._site].grade_columns(header, exercises)
        if len(found) != 1:
            choices = listed((quoted(header[n]) for n in found or titles), conjunction="or")
            advice = (
                did_you_mean(self._column or "", header) or f"Name it with --column{': ' + choices if choices else ''}."
            )
            line = self._sheet.rows[self._sheet.header_at][0]
            raise InputError(line, "it is not clear which column takes the marks", advice, self._sheet.file)
        return found[0]

    def _maxima(self, column: int) -> dict[int, str]:
        """A sheet that was made by hand may state them in another site's way."""
        stated = [form.maxima(self._sheet, column) for form in reversed(GRADEBOOKS.values())]
        return {line: text for maxima in stated for line, text in maxima.items() if text}

    def _rows_of(self, students: Sequence[Student]) -> dict[int, int]:
        """Those with marks come first: a roster's row that fitted no file may be the same person again."""
        found: dict[int, int] = {}
        for has_marks in (True, False):
            group = [index for index, student in enumerate(students) if bool(student.grades) == has_marks]
            matches = match([students[index].identity for index in group], self._listed, self._site)
            taken = set(found.values())
            found |= {group[position]: row for position, row in matches.items() if row not in taken}
        return found

    def filled(self, students: Sequence[Student], exercises: Sequence[Exercise], max_score: float) -> FilledGradebook:
        sheet, column = self._sheet, self._grade_column(exercises)
        rows = {line: list(cells) for line, cells in sheet.rows}
        found, maxima = self._rows_of(students), self._maxima(column)
        written, excused, capped, scales = set(), [], [], set()
        for index, row in found.items():
            line = self._listed[row].line
            cells = rows[line]
            if value(cells, [column]).upper() == _EXCUSED:
                excused.append(students[index].label)
            elif students[index].is_marked:
                out_of = maxima.get(line, "")
                most = read_number(out_of) or max_score
                scales |= {most} - {max_score}
                cells += [""] * (column + 1 - len(cells))
                score = students[index].score
                if score > max_score and not GRADEBOOKS[self._site].takes_bonus:
                    score = max_score
                    capped.append(students[index].label)
                text = f"{score * most / max_score:.2f}"
                if float(text) >= most and score < max_score:
                    text = f"{most - _LEAST_LOSS:.2f}"
                cells[column] = text.replace(".", ",") if "," in out_of else text
                written.add(row)
        unmatched = [student.label for index, student in enumerate(students) if index not in found and student.grades]
        untouched = [identity.name for index, identity in enumerate(self._listed) if index not in written]
        remarks = [
            f"Gradebook: {counted(len(written), 'mark')} filled in under {quoted(sheet.header[column])}.",
            *(
                f"Marks out of {number(max_score)} were scaled to the gradebook's {number(most)}."
                for most in sorted(scales)
            ),
            *(
                f"{what}: {'; '.join(names)}."
                for what, names in (
                    ("Submitted, but not matched in the gradebook", unmatched),
                    ("Capped at the maximum, since this gradebook refuses more (grades.csv has the bonus)", capped),
                    ("Excused, and left so", excused),
                    ("In the gradebook, and left unchanged", untouched),
                )
                if names
            ),
        ]
        return FilledGradebook(
            csv_text(rows.values(), sheet.delimiter, sheet.line_end).encode(sheet.encoding, "replace"), remarks
        )
