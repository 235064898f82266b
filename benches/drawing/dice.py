"""A random source with the few draws that leagues are made of."""

from collections.abc import Sequence
from random import Random
from typing import TypeVar

from scoring.schedule import Json

T = TypeVar("T")


class Dice(Random):
    def chance(self, odds: float) -> bool:
        return self.random() < odds

    def some(self, items: Sequence[T], least: int = 1, most: int | None = None) -> list[T]:
        """In their order."""
        count = self.randint(min(least, len(items)), min(most or len(items), len(items)))
        return [items[at] for at in sorted(self.sample(range(len(items)), count))]

    def keys(self, offers: dict[str, tuple[float, object]]) -> Json:
        """Each key with its own odds."""
        return {key: value for key, (odds, value) in offers.items() if self.chance(odds)}
