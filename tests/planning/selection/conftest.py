import pytest

from xlsched.planning.selection.exact import crews


@pytest.fixture(params=["every crew listed", "open crews", "surgeons beyond the masks"])
def any_roster_size(request, monkeypatch):
    """Makes small rosters take the paths of large ones."""
    if request.param == "open crews":
        monkeypatch.setattr(crews, "MOST_CREWS", 2)
    if request.param == "surgeons beyond the masks":
        monkeypatch.setattr(crews, "MOST_CHOICES", 2)
