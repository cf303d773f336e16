"""Machines' names as people read them: "Print" for the column "Print (h)"."""

import re
from collections import Counter

from sifsga.problems.shop import Shop
from sifsga.reading.vocabulary.measures import without_measure


def machine_names(shop: Shop) -> list[str]:
    """The names without their columns' units, unless only those tell two machines apart."""
    bare = [without_measure(name) for name in shop.machines]
    counts = Counter(bare)
    return [
        short if counts[short] == 1 else name
        for name, short in zip(shop.machines, bare, strict=True)
    ]


def with_machine_names(shop: Shop, texts: list[str]) -> list[str]:
    """Sentences about a shop, with its machines named as `machine_names` does."""
    pairs = zip(shop.machines, machine_names(shop), strict=True)
    shown = {name: short for name, short in pairs if short != name}
    if not shown:
        return texts
    names = re.compile("|".join(map(re.escape, sorted(shown, key=len, reverse=True))))
    return [names.sub(lambda match: shown[match[0]], text) for text in texts]
