"""Hands a model's arrays to the msebudget sidecar. docs/native-api.md is the reference."""

from __future__ import annotations

import operator
import os
import warnings
import weakref
from collections.abc import Mapping
from types import TracebackType
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _library as c
from ._library import library

__all__ = ["AwayWarning", "BadInput", "Error", "Run", "TimedOut"]

Option = Union[ArrayLike, "os.PathLike[str]", None]


class Error(Exception):
    """A call failed. This class itself stands for memory, permissions, or delivery."""


class BadInput(Error, ValueError):
    """An option, an array or the order of the calls is wrong."""


class TimedOut(Error):
    """The sidecar was slow or gone for all of timeout_ms."""


class AwayWarning(RuntimeWarning):
    """The sidecar is slow or has been stopped, and the model goes on without it."""


class Run:
    """One process's part of a run. One thread at a time may use it.

    Arrays are indexed as [layer, latitude, longitude], or [layer, column], unless the option
    `order` says otherwise; it names the last axis first. They are never changed, and may be
    overwritten as soon as a call returns. After the first step, a refusal is raised by a later call.
    """

    def __init__(self, run: str, /, **options: Option) -> None:
        """Opens the run with this id. An option that is None is left out."""
        self._handle: int | None = library.msebudget_create()
        self._free = weakref.finalize(self, library.msebudget_free, self._handle)
        self._lost_at_close = 0
        try:
            for name, value in [("run", run), *options.items()]:
                if value is not None:
                    self._check(self._set(name, value))
            self._check(library.msebudget_open(self._handle))
        except BaseException:
            self._free()
            raise

    def snapshot(self, step: int, boundary: int | str, *, block: int = 0, **state: ArrayLike) -> None:
        """Hands over the state at the start of a step (boundary 0), or after a scheme."""
        self._check(self._hand_over(c.STATE, step, boundary, block, state))

    def tendencies(self, step: int, scheme: int | str, *, block: int = 0, **rates: ArrayLike) -> None:
        """Hands over a scheme's tendencies, per second, in place of the state after it."""
        self._check(self._hand_over(c.TENDENCIES, step, scheme, block, rates))

    def fluxes(self, step: int, *, block: int = 0, **fluxes: ArrayLike) -> None:
        """Hands over the fluxes of a step. Every step needs this call, even with no arrays."""
        self._check(self._hand_over(c.FLUXES, step, 0, block, fluxes))

    @property
    def lost_steps(self) -> int:
        """The number of steps that the sidecar did not take in full."""
        if self._handle is None:
            return self._lost_at_close
        return int(library.msebudget_lost_steps(self._handle))

    def close(self) -> None:
        """Waits for the sidecar to take what is left, and ends the run. A second call does nothing."""
        if self._handle is not None:
            try:
                self._check(library.msebudget_close(self._handle))
            finally:
                self._lost_at_close = self.lost_steps
                self._handle = None
                self._free()

    def __enter__(self) -> Run:
        return self

    def __exit__(
        self,
        kind: type[BaseException] | None,
        error: BaseException | None,
        trace: TracebackType | None,
    ) -> None:
        try:
            self.close()
        except Error:
            # The model's own exception is the cause of its unfinished step, and must be the one seen.
            if error is None:
                raise

    def _set(self, name: str, value: Any) -> Any:
        if isinstance(value, (str, os.PathLike)):
            text = os.fspath(value)
        elif np.ndim(value) == 0 and np.asarray(value).dtype.kind == "b":
            text = "yes" if value else "no"
        elif np.asarray(value).dtype.kind in ("iuU" if np.ndim(value) == 0 else "U"):
            text = " ".join(map(str, np.ravel(value)))
        else:
            array = _reals(name, value)
            return library.msebudget_set_array(self._handle, c.describe(_text(name), array))
        return library.msebudget_set(self._handle, _text(name), _text(text))

    def _hand_over(
        self, kind: int, step: int, place: int | str, block: int, named: Mapping[str, ArrayLike]
    ) -> Any:
        if self._handle is None:
            raise BadInput("the run is closed")
        call = c.Call(step=_whole("step", step), kind=kind, block=_whole("block", block))
        if isinstance(place, str):
            call.scheme = _text(place)
        else:
            call.boundary = _whole("boundary", place)
        arrays = {_text(name): _reals(name, values) for name, values in named.items()}
        described = (c.Array * len(arrays))(*map(c.describe, arrays, arrays.values()))
        return library.msebudget_hand_over(self._handle, call, described, len(arrays))

    def _check(self, status: int) -> None:
        if status == c.OK:
            return
        message = library.msebudget_message(self._handle).decode(errors="replace")
        if status != c.AWAY:
            raise {c.TIMED_OUT: TimedOut, c.BAD_INPUT: BadInput}.get(status, Error)(message)
        warnings.warn(message, AwayWarning, stacklevel=3)


def _reals(name: str, values: ArrayLike) -> NDArray[Any]:
    try:
        return c.reals(name, values)
    except ValueError as error:
        raise BadInput(str(error)) from None


def _text(text: str) -> bytes:
    if "\0" in text:
        raise BadInput(f"{text!r} has a NUL character")
    return os.fsencode(text)


def _whole(name: str, number: int) -> int:
    """Refuses what ctypes would silently cut to fit."""
    whole = operator.index(number)
    if abs(whole) >= 2**31:
        raise BadInput(f"the {name} is {whole}, which is out of range")
    return whole
