"""The C library, as include/msebudget.h declares it, and NumPy's arrays in its form."""

from __future__ import annotations

import ctypes
from ctypes import POINTER, c_char_p, c_int, c_int64, c_size_t, c_ssize_t, c_void_p
from importlib.util import find_spec
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

OK, AWAY, TIMED_OUT, BAD_INPUT, FAILED = range(5)
STATE, TENDENCIES, FLUXES = range(3)


class Array(ctypes.Structure):
    _fields_ = [
        ("name", c_char_p),
        ("data", c_void_p),
        ("value_bytes", c_size_t),
        ("extent", c_size_t * 3),
        ("stride", c_ssize_t * 3),
    ]


class Call(ctypes.Structure):
    _fields_ = [
        ("step", c_int64),
        ("kind", c_int),
        ("boundary", c_int),
        ("scheme", c_char_p),
        ("block", c_int),
        ("more", c_int),
    ]


def reals(name: str, values: ArrayLike) -> NDArray[Any]:
    """The values as floats or doubles that C can read. They are copied only if they must be."""
    array: NDArray[Any] = np.asanyarray(values)
    if not np.can_cast(array.dtype, np.float64, "same_kind"):
        raise ValueError(f"'{name}' holds {array.dtype}, and must hold real numbers")
    if array.ndim > 3 or array.size == 0:
        raise ValueError(f"'{name}' has the shape {array.shape}, and needs up to 3 axes with values")
    narrow = array.dtype.kind not in "biu" and array.dtype.itemsize <= 4
    array = array.astype(np.float32 if narrow else np.float64, copy=False)
    if isinstance(array, np.ma.MaskedArray):
        array = np.where(array.mask, array.dtype.type(np.nan), array.data)
    array = np.atleast_1d(np.asarray(array))
    # C reads a stride of 0 as "no gaps", where NumPy means that the values repeat.
    return array.copy() if 0 in array.strides or not array.flags.aligned else array


def describe(name: bytes, array: NDArray[Any]) -> Array:
    """Points to an array from `reals`, which the caller must keep alive."""
    return Array(name, array.ctypes.data, array.itemsize, array.shape[::-1], array.strides[::-1])


def _load() -> ctypes.CDLL:
    spec = find_spec("msebudget._binding")
    if spec is None:
        raise ImportError("msebudget's C library is not built; install the package with pip")
    library = ctypes.CDLL(spec.origin)
    signatures: dict[str, tuple[Any, list[Any]]] = {
        "create": (c_void_p, []),
        "set": (c_int, [c_void_p, c_char_p, c_char_p]),
        "set_array": (c_int, [c_void_p, POINTER(Array)]),
        "open": (c_int, [c_void_p]),
        "hand_over": (c_int, [c_void_p, POINTER(Call), POINTER(Array), c_size_t]),
        "close": (c_int, [c_void_p]),
        "message": (c_char_p, [c_void_p]),
        "lost_steps": (c_int64, [c_void_p]),
        "free": (None, [c_void_p]),
    }
    for name, (result, arguments) in signatures.items():
        function = getattr(library, "msebudget_" + name)
        function.restype = result
        function.argtypes = arguments
    return library


library = _load()
