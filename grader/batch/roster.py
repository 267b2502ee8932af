"""The students who are listed in a roster or a gradebook."""

from grader.batch.identities import Identity, id_key, name_key
from grader.batch.lms import GRADEBOOKS
from grader.batch.spreadsheets import Spreadsheet, read_spreadsheet, value
from grader.documents.characters import plain_key
from grader.documents.errors import InputError
from grader.documents.loading import FilePath
from grader.wording import PERSON, printable, quoted

_SITE_NAMES = [heading for form in GRADEBOOKS.values() for heading in form.name_headings]
_SITE_IDS = [heading for form in GRADEBOOKS.values() for heading in form.id_headings]
_NAMES = ("student", "name", "fullname", "studentname", *_SITE_NAMES)
_FIRST, _LAST = ("firstname", "givenname", "first"), ("lastname", "surname", "familyname", "last")
# The first of these that a row has is its student's id, which seeds their variant. So the order stays.
_IDS = ("id", "studentid", "sid", "identifier", "userid", "sisuserid", "idnumber", "studentnumber", "orgdefinedid")
_LOGINS = ("username", "login", "sisloginid", "email", "emailaddress")
_NOT_STUDENTS = {name for form in GRADEBOOKS.values() for name in form.not_students}


def _lists_students(headings: set[str]) -> bool:
    return bool(headings.intersection([*_NAMES, *_LAST, *_IDS, *_SITE_IDS, *_LOGINS]))


def listed_in(sheet: Spreadsheet) -> list[Identity]:
    listed = []
    names, first, last = sheet.columns(*_NAMES), sheet.columns(*_FIRST), sheet.columns(*_LAST)
    id_headings = {column: plain_key(sheet.header[column]) for column in sheet.columns(*_IDS, *_SITE_IDS, *_LOGINS)}
    for line, cells in sheet.records:
        if "".join(cells[len(sheet.header) :]).strip():
            advice = "Put quotes around a name that holds a comma."
            raise InputError(line, "this row has more cells than the headings", advice, sheet.file)
        name = value(cells, names) or f"{value(cells, first)} {value(cells, last)}".strip()
        texts = [_bare_id(heading, value(cells, [column])) for column, heading in id_headings.items()]
        ids = tuple(dict.fromkeys(printable(text, PERSON) for text in texts if text))
        if (name or ids) and plain_key(name) not in _NOT_STUDENTS:
            listed.append(Identity(printable(name, PERSON) or ids[0], ids, "roster", str(line), line=line))
    return listed


def _bare_id(heading: str, text: str) -> str:
    """Any site's export may serve as a roster."""
    for form in GRADEBOOKS.values():
        text = form.bare_id(heading, text)
    return text


def read_roster(path: FilePath) -> list[Identity]:
    sheet = read_spreadsheet(
        path, _lists_students, "Head the columns `name` and `id`; `email` and `username` work too."
    )
    seen: dict[str, Identity] = {}
    listed = []
    for identity in listed_in(sheet):
        earlier = seen.setdefault(id_key(identity.ids[0]), identity) if identity.ids else identity
        if earlier is identity:
            listed.append(identity)
        elif name_key(earlier.name) != name_key(identity.name):
            problem = f"the id {quoted(identity.ids[0])} is also that of {quoted(earlier.name)}, on line {earlier.line}"
            raise InputError(identity.line, problem, "Give each student their own.", sheet.file)
    if not listed:
        raise InputError(None, "the roster lists nobody", "Add a row for each student.", sheet.file)
    return listed
