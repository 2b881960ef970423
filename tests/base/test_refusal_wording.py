"""Each refusal in the engine's source has a code, unless only a program can meet it."""

import ast
from pathlib import Path

from odoo.tests import TransactionCase, tagged

from ...display import failures, refusals
from ...engine.common.errors import Refusal
from ...engine.history.demand_files.findings import FileCode

ADDON = Path(__file__).parents[2]
ENGINE = ADDON / "engine"
# Refusals of arguments of the wrong type or shape. No setting and no data leads to them,
# only a mistake in the calling program. "{}" stands for a value.
FOR_PROGRAMMERS = {
    "The branches' cover needs {} figures.",
    "A context must be a Context or None, not {}.",
    "A figure must span at least one day.",
    "A lender's history must cover the same days.",
    "A related history must have {} periods, like the history.",
    "An ARIMA order is six whole numbers (p, d, q, P, D, Q), not {}.",
    "Buffer {} has no option to choose.",
    "Daily demand must be numbers: {}",
    "Daily demand must be one number for each day.",
    "Each event must be an Event(name, first, last).",
    "Each forecast needs one sizing: got {} and {}.",
    "Each of event_priors must be an EventEffect.",
    "Each option of buffer {} must be two finite numbers: a stock value and a shortage cost.",
    "History {} has {} dimensions. "
    "Pass a list of one-dimensional histories, even for a single item.",
    "History {} is infinite or absurdly large in period {}. Use NaN for an unknown period.",
    "History {} is not a sequence of numbers: {}",
    "The errors must be a table of numbers: {}",
    "The errors need a row a buffer and a column a method.",
    "The forecasts have the wrong shapes: {}.",
    "The notice needs one number for each day of the history.",
    "The surprises need one number for each day of the replay.",
    "There are {} contexts for {} histories.",
    "Unknown method {}. Use {}.",
    "arima_calendar must be True or False, not {}.",
    "combination must be a list of method keys, not {}.",
    "dates must be dates: {}",
    "level must lie between 0 and 1, such as 0.9, not {}.",
    "out_of_time must be a function without arguments.",
    "periods is {}, beyond the horizon of {}.",
    "{} covers {} periods, and the history and horizon have {}.",
    "{} has {} days, and the history {}.",
    "{} must be a date without a time, not {}.",
    "{} must be a whole number of periods from 1 to {}, not {}.",
    "{} must be numbers: {}",
    "{} must be one row of numbers.",
}
# The functions whose first argument is the subject of a refusal that users can meet.
CHECKS = {
    "check_range",
    "check_choice",
    "check_dates",
    "read_numbers",
    "_check_service",
    "_beside",
}
# Subjects that hold a value. Only the words that are listed for them are translated.
MADE_UP = {"The {} zone", "A prior factor of {}"}


def words(node):
    """The text of a string in the source, with "{}" for each value. None if it is no string."""
    if isinstance(node, ast.JoinedStr):
        return "".join(words(part) or "{}" for part in node.values)
    return node.value if isinstance(getattr(node, "value", None), str) else None


def calls(tree, names):
    for node in ast.walk(tree):
        if (
            isinstance(node, ast.Call)
            and ast.unparse(node.func).split(".")[-1] in names
        ):
            yield node


def messages(tree):
    """The text of each ``EngineError``, or else the source of its first argument."""
    for call in calls(tree, {"EngineError"}):
        yield words(call.args[0]) or ast.unparse(call.args[0])


def subjects(tree):
    """The subject of each check: written in the call, or in the loop around it."""
    for call in calls(tree, CHECKS):
        yield words(call.args[0])
    for loop in ast.walk(tree):
        if isinstance(loop, ast.For) and any(
            isinstance(call.args[0], ast.Name) for call in calls(loop, CHECKS)
        ):
            for row in getattr(loop.iter, "elts", ()):
                if isinstance(row, ast.Tuple):
                    yield words(row.elts[0])


def in_engine(find):
    trees = (ast.parse(path.read_text()) for path in ENGINE.rglob("*.py"))
    return {text for tree in trees for text in find(tree) if text}


@tagged("post_install", "-at_install")
class TestRefusalWording(TransactionCase):
    maxDiff = None

    def test_every_refusal_has_a_template_and_every_template_a_refusal(self):
        self.assertEqual(
            in_engine(messages) - FOR_PROGRAMMERS,
            {f"Refusal.{refusal.name}" for refusal in Refusal},
            "Raise a Refusal, or else add the message to FOR_PROGRAMMERS.",
        )
        self.assertCountEqual(
            [self.env._(template) for template in refusals.REFUSALS],
            [refusal.value for refusal in Refusal],
        )

    def test_every_subject_is_listed(self):
        listed = {self.env._(subject) for subject in refusals.SUBJECTS}
        self.assertEqual(
            in_engine(subjects) - MADE_UP - listed,
            set(),
            "Add the subject to display/refusals.py.",
        )

    def test_no_other_kind_of_refusal_escapes_this_test(self):
        def kinds(tree):
            for node in ast.walk(tree):
                if isinstance(node, ast.ClassDef) and any(
                    ast.unparse(base).endswith("Error") for base in node.bases
                ):
                    yield node.name

        self.assertEqual(in_engine(kinds), {"EngineError", "DemandFileError"})

    def test_no_two_failures_share_a_code(self):
        self.assertEqual(len(failures.TEMPLATES), len(Refusal) + len(failures.FAILURES))
        self.assertFalse({code.value for code in FileCode} & set(failures.TEMPLATES))

    def test_every_failure_has_a_sentence_that_takes_its_values(self):
        used = set()
        for path in (*ADDON.glob("models/**/*.py"), *ADDON.glob("wizards/**/*.py")):
            for call in calls(ast.parse(path.read_text()), {"failure"}):
                if code := words(call.args[1]):
                    used.add(code)
                    values = {keyword.arg: "1" for keyword in call.keywords}
                    self.assertNotIn("%", failures.failure(self.env, code, **values))
        self.assertEqual(used, set(failures.FAILURES))
