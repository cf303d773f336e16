"""A plan's shop and past as short texts, which travel in the cells of its workbook."""

import base64
import json
import zlib
from collections.abc import Iterable

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.results.result import Result, shop_of
from sifsga.results.stored_replan import replan_as_json, replan_from_json
from sifsga.results.stored_shop import shop_as_json, shop_from_json

MOST_OPERATIONS, MOST_BYTES = 100_000, 20 * 2**20
_PER_CELL = 8000


def packed(result: Result) -> list[str]:
    """JSON as in `result.json`, through zlib and Base64. Nothing for a shop that would swell the workbook."""
    shop = shop_of(result)
    if shop.times.size > MOST_OPERATIONS:
        return []
    stored = {"shop": shop_as_json(shop)} | (
        {"replan": replan_as_json(result.replan, shop)} if result.replan else {}
    )
    data = json.dumps(stored, default=np.ndarray.tolist).encode()
    if len(data) > MOST_BYTES:
        return []
    text = base64.b64encode(zlib.compress(data, 1)).decode()
    return [text[first : first + _PER_CELL] for first in range(0, len(text), _PER_CELL)]


def unpacked(texts: Iterable[str]) -> tuple[FlowShop, ShopState | None]:
    """Raises ValueError if the texts are damaged."""
    try:
        stored = json.loads(
            zlib.decompressobj().decompress(base64.b64decode("".join(texts)), MOST_BYTES)
        )
        shop = shop_from_json(stored["shop"])
        return shop, replan_from_json(stored["replan"], shop).past if "replan" in stored else None
    except (
        zlib.error,
        LookupError,
        TypeError,
        AttributeError,
        OverflowError,
        RecursionError,
    ) as error:
        raise ValueError(error) from None
