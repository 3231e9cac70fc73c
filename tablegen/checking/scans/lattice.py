"""What the recogniser saw along one line: the chance of each symbol in each narrow frame."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

# The symbols, after the ten digits.
BLANK, POINT, MINUS, MARK, LETTER = range(10, 15)
SYMBOLS = 15

_LEAST_CHANCE = 1e-4
_BEAM = 24
# A letter among figures is more often a spoilt figure than a speck.
_LETTER_IS_NOTHING = 0.1
_PLAIN_LETTER = 0.9


@dataclass(frozen=True, eq=False)
class Lattice:
    chances: np.ndarray  # frames by symbols
    text: str  # the likeliest reading, in all the recogniser's letters
    frame: float  # the width of one, in the crop's pixels

    @cached_property
    def figures(self) -> str:
        """The likeliest reading, with lookalikes as digits, ? for any other letter, and a space for a mark."""
        best = self.chances.argmax(axis=1)
        return "".join(
            [*"0123456789", "", ".", "-", " ", "?"][own] for own in best[np.r_[True, best[1:] != best[:-1]]]
        )

    @cached_property
    def _of_digits(self) -> np.ndarray:
        """The ten digits, and then anything else as a blank."""
        # A plain letter before or after all the digits is a unit, or the like.
        is_digit = self.chances[:, :10].sum(axis=1) > 0.5
        is_within = (np.cumsum(is_digit) > 0) & (np.cumsum(is_digit[::-1])[::-1] > 0)
        is_spoilt = is_within | (self.chances[:, LETTER].max() < _PLAIN_LETTER)
        letter = self.chances[:, [LETTER]] * is_spoilt[:, None]
        blank = self.chances[:, BLANK:].sum(axis=1) - (1 - _LETTER_IS_NOTHING) * letter[:, 0]
        digits = self.chances[:, :10]
        shares = (digits + 1e-9) / (digits + 1e-9).sum(axis=1, keepdims=True)
        spoilt = (1 - _LETTER_IS_NOTHING) * letter * (shares + 0.1) / 2
        return np.c_[digits + spoilt, blank]

    @cached_property
    def readings(self) -> dict[str, float]:
        """The likeliest strings of digits with their chances, by prefix search (Graves and others 2006)."""
        beam = {"": (1.0, 0.0)}  # the chance of each, ending in a blank and in its last digit
        for frame in self._of_digits.tolist():
            grown: dict[str, list[float]] = defaultdict(lambda: [0.0, 0.0])
            seen = [(str(digit), chance) for digit, chance in enumerate(frame[:10]) if chance > _LEAST_CHANCE]
            for prefix, (ended, running) in beam.items():
                grown[prefix][0] += (ended + running) * frame[BLANK]
                for digit, chance in seen:
                    is_repeat = prefix[-1:] == digit
                    grown[prefix][1] += running * chance * is_repeat
                    grown[prefix + digit][1] += (ended + running * (not is_repeat)) * chance
            ranked = sorted(grown.items(), key=lambda item: -sum(item[1]))[:_BEAM]
            beam = {prefix: (ended, running) for prefix, (ended, running) in ranked}
        return {prefix: sum(chances) for prefix, chances in beam.items()}

    @cached_property
    def digits(self) -> str:
        return next(iter(self.readings))

    def places(self, digits: str) -> list[float]:
        """Where each of these digits stands along the crop, on the likeliest path that gives them (Viterbi)."""
        states = np.array([BLANK, *(symbol for digit in digits for symbol in (int(digit), BLANK))])
        logs = np.log(self._of_digits[:, states] + 1e-12)
        may_skip = np.r_[False, False, (states[2:] != states[:-2])][: len(states)]
        scores = np.r_[logs[0, :2], np.full(len(states), -np.inf)][: len(states)]
        moves = np.zeros(logs.shape, int)
        for frame in range(1, len(logs)):
            padded = np.r_[-np.inf, -np.inf, scores]
            choices = np.stack([scores, padded[1:-1], np.where(may_skip, padded[:-2], -np.inf)])
            moves[frame], scores = choices.argmax(axis=0), choices.max(axis=0) + logs[frame]
        state = len(states) - 1 - int(bool(digits) and scores[-2] > scores[-1])
        frames: list[list[int]] = [[] for _ in digits]
        for frame in reversed(range(len(logs))):
            if state % 2:
                frames[state // 2].append(frame)
            state -= moves[frame, state]
        return [(sum(own) / max(len(own), 1) + 0.5) * self.frame for own in frames]
