import pytest

from tests.helpers.hard_cases import route


@pytest.fixture(params=["exact", "fast"])
def each_route(request, monkeypatch):
    """Run a test once on each route."""
    monkeypatch.setenv("CROSST2_ROUTE", request.param)


@pytest.fixture(scope="module")
def fast_route():
    """Try the fast route first, whatever has run before."""
    with route("fast"):
        yield
