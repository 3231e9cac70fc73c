"""What should stand in a cell only tips a close vote."""

import itertools

import numpy as np
import pytest

from tablegen.checking.scans import second_reading
from tablegen.checking.scans.lattice import BLANK, SYMBOLS, Lattice
from tablegen.checking.scans.second_reading import Question, read_again
from tablegen.checking.scans.words import Extent


def lattice(*frames):
    """Each frame gives the chance of some digits, and a blank follows it."""
    chances = np.zeros((2 * len(frames), SYMBOLS))
    for number, frame in enumerate(frames):
        chances[2 * number, list(frame)] = list(frame.values())
    chances[:, BLANK] = 1 - chances.sum(axis=1)
    return Lattice(chances, "", 7)


def test_the_chance_of_a_reading_is_the_sum_over_its_paths():
    chances = np.zeros((5, SYMBOLS))
    chances[:, [4, 7, BLANK]] = np.random.default_rng(1).dirichlet([1, 1, 1], 5)
    totals = {}
    for path in itertools.product([4, 7, BLANK], repeat=5):
        digits = "".join(str(own) for own, _ in itertools.groupby(path) if own != BLANK)
        totals[digits] = totals.get(digits, 0) + chances[range(5), path].prod()
    found = Lattice(chances, "", 8).readings
    assert list(found)[:5] == sorted(totals, key=totals.get, reverse=True)[:5]
    assert [found[own] for own in list(found)[:5]] == pytest.approx(
        sorted(totals.values())[::-1][:5], rel=0.01
    )


class OneSight:
    """Every view is the same."""

    page = type("Page", (), {"ink": None})

    def __init__(self, sight):
        self.sight = sight

    def read(self, boxes, view):
        return [self.sight] * len(boxes)

    def origin(self, box):
        return 0


@pytest.mark.parametrize(
    ("recogniser", "own_type", "answer"),
    [
        (1.0, 1.0, ("18", True, True)),  # both see the 8
        (0.6, 0.5, ("13", True, True)),  # neither can tell
        (1.0, 0.5, ("18", True, False)),  # shown, but not as an erratum
        (0.9, 0.5, ("13", False, False)),  # the prior only makes it a tie
        (0.9, 0.0, ("13", True, True)),  # the page's type outvotes the recogniser
        (0.5, 1.0, ("18", True, False)),
    ],
)
def test_an_8_where_a_3_is_due(monkeypatch, recogniser, own_type, answer):
    by_type = np.zeros((2, 10))
    by_type[0, 1], by_type[1, 8], by_type[1, 3] = 1, own_type, 1 - own_type
    monkeypatch.setattr(second_reading, "read_glyphs", lambda ink, glyphs: by_type)
    sight = lattice({1: 1}, {8: recogniser - 1e-3, 3: 1 - recogniser})
    (found,) = read_again(OneSight(sight), [Question(Extent(0, 0, 28, 20), sight, ["13"], 0)])
    assert found[:3] == answer


def test_a_digit_that_was_not_seen_is_not_supplied(monkeypatch):
    monkeypatch.setattr(second_reading, "read_glyphs", lambda ink, glyphs: np.full((len(glyphs), 10), np.nan))
    sight = lattice({1: 1}, {4: 1}, {4: 0.01})
    (found,) = read_again(OneSight(sight), [Question(Extent(0, 0, 42, 20), sight, ["144"], 0)])
    assert found.digits == "14"
