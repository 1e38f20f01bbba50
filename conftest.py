"""The examples in docstrings and docs run with the package's names at hand."""

import pytest

import bezout


@pytest.fixture(autouse=True)
def _names_for_examples(doctest_namespace):
    doctest_namespace.update({name: getattr(bezout, name) for name in bezout.__all__})
