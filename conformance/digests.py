"""A long result is stored as its digest, and is worked out again only to explain a fault."""

import hashlib
import json

from advrp.ports.protocol import Json
from advrp_ref import Generation, Score, Step

LONGEST_RESULT = 1000  # characters, that is stored as it is
TEXT = (
    "A long result is given as `sha256`: that of its JSON with the keys sorted and with no spaces."
)

# The keys that count, since a reply may have further ones. A list has the shape of its entries.
_SCORE = dict.fromkeys(Score._fields)
_RUN = dict.fromkeys(("chromosome", "routes", "cost", "excess", "feasible")) | {
    "steps": dict.fromkeys(Step._fields),
    "history": dict.fromkeys(Generation._fields) | {"best": _SCORE, "leader": _SCORE},
}


def digest(result: Json) -> str:
    return hashlib.sha256(_text(result).encode()).hexdigest()


def shortened(reply: Json) -> Json:
    if "result" in reply and len(_text(reply["result"])) > LONGEST_RESULT:
        return {"sha256": digest(reply["result"])}
    return reply


def _text(result: Json) -> str:
    essence = _trimmed(result, _RUN) if isinstance(result, dict) else result
    return json.dumps(essence, sort_keys=True, separators=(",", ":"))


def _trimmed(value: Json, shape: Json) -> Json:
    if shape and isinstance(value, list):
        return [_trimmed(each, shape) for each in value]
    if shape and isinstance(value, dict):
        return {key: _trimmed(value.get(key), inner) for key, inner in shape.items()}
    return value
