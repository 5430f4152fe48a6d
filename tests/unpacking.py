"""Reads a scene as the browser does."""

from base64 import b64decode

import numpy as np


def unpacked(frames):
    boards = {name: {key: _lines(**array) for key, array in board.items()} for name, board in frames["boards"].items()}
    return {"values": frames["values"], "covered": frames["covered"], **boards}


def _lines(shape, type, scale, cells):
    numbers = np.frombuffer(b64decode(cells), type)
    return np.resize(numbers if scale == 1 else numbers / scale, shape).tolist()
