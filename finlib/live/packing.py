"""A board's arrays as text for the browser. Lists of numbers would take most of a rerun to write and to read."""

from base64 import b64encode
from typing import Any

import numpy as np

_SCALES = (1, 10, 1000, 100_000)


def packed(array: np.ndarray) -> dict[str, Any]:
    """Without loss, in the narrowest type that holds it, and as one line if all its lines are alike."""
    lines = array[:1] if (array == array[:1]).all() else array
    scale, cells = 1, lines.astype("<f8")
    for tried in _SCALES if lines.dtype.kind == "f" else _SCALES[:1]:
        whole = np.rint(lines * tried) if lines.dtype.kind == "f" else lines
        largest = np.abs(whole).max(initial=0)
        if largest < 2**31 and (whole / tried == lines).all():
            scale, cells = tried, whole.astype("i1" if largest < 2**7 else "<i2" if largest < 2**15 else "<i4")
            break
    return {
        "shape": array.shape,
        "type": cells.dtype.name,
        "scale": scale,
        "cells": b64encode(cells.tobytes()).decode(),
    }
