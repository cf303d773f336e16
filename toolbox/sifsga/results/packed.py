"""Pack a result's shop and shop state into texts that fit the cells of a workbook, and back."""

import base64
import json
import zlib
from collections.abc import Iterable

import numpy as np

from sifsga.problems.flowshop import FlowShop
from sifsga.problems.jobshop.shop_state import JobShopState
from sifsga.problems.remaining.shop_state import ShopState
from sifsga.problems.shop import Shop
from sifsga.results.result import Result, shop_of
from sifsga.results.stored_replan import replan_as_json, replan_from_json
from sifsga.results.stored_shop import DAMAGE_ERRORS, shop_as_json, shop_from_json

MOST_OPERATIONS = 100_000
MOST_BYTES = 20 * 2**20
_CELL_LENGTH = 8000


def packed(result: Result) -> list[str]:
    """The keys `shop` and `replan` of `result.json`, compressed with zlib and in Base64.

    The list is empty for a shop that is too large to be worth the space.
    """
    shop = shop_of(result)
    if (shop.times.size if isinstance(shop, FlowShop) else len(shop.labels)) > MOST_OPERATIONS:
        return []
    stored = {"shop": shop_as_json(shop)}
    if result.replan:
        stored["replan"] = replan_as_json(result.replan, shop)
    data = json.dumps(stored, default=np.ndarray.tolist).encode()
    if len(data) > MOST_BYTES:
        return []
    text = base64.b64encode(zlib.compress(data, 1)).decode()
    return [text[first : first + _CELL_LENGTH] for first in range(0, len(text), _CELL_LENGTH)]


def unpacked(texts: Iterable[str]) -> tuple[Shop, ShopState | JobShopState | None]:
    """The shop, and for a replan its state. Raises ValueError if the texts are damaged."""
    try:
        data = zlib.decompressobj().decompress(base64.b64decode("".join(texts)), MOST_BYTES)
        stored = json.loads(data)
        shop = shop_from_json(stored["shop"])
        return shop, replan_from_json(stored["replan"], shop).past if "replan" in stored else None
    except (zlib.error, *DAMAGE_ERRORS) as error:
        raise ValueError(error) from None
