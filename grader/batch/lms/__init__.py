"""The course sites. A new one is a module with a `Site`, and one line here."""

from grader.batch.lms import blackboard, brightspace, canvas, gradescope, moodle
from grader.batch.lms.site import Site

# A file or a gradebook goes to the first site that takes it for its own, so the least distinctive is last.
SITES: dict[str, type[Site]] = {
    gradescope.NAME: gradescope.Gradescope,
    moodle.NAME: moodle.Moodle,
    blackboard.NAME: blackboard.Blackboard,
    brightspace.NAME: brightspace.Brightspace,
    canvas.NAME: canvas.Canvas,
}
GRADEBOOKS = {name: site.gradebook for name, site in SITES.items() if site.gradebook}
