"""The examples of docs/python.md and of the docstrings run, and print what they show."""
import doctest
import inspect
import re

import trawl
from problems import SOURCE


def test_the_examples_of_the_page(monkeypatch):
    monkeypatch.chdir(SOURCE)
    page = re.sub(r"^```.*$", "", (SOURCE / "docs/python.md").read_text(), flags=re.MULTILINE)
    examples = doctest.DocTestParser().get_doctest(page, {}, "python.md", "docs/python.md", 0)
    failed, tried = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert failed == 0 and tried > 30


def test_the_example_of_the_package():
    assert tuple(doctest.testmod(trawl)) == (0, 3)


def test_all_that_is_public_has_a_docstring():
    things = [getattr(trawl, name) for name in trawl.__all__]
    things += [each for _, each in inspect.getmembers(trawl.parts, inspect.isclass) if each.__module__ == "trawl.parts"]
    things += [member for each in things if inspect.isclass(each) for name, member in inspect.getmembers(each)
               if not name.startswith("_") and (inspect.isfunction(member) or isinstance(member, property))]
    assert [each for each in things if not inspect.getdoc(each)] == []
