"""The Python package against a real sidecar. PythonHostTest compares the results of its runs."""

import unittest
from typing import Any, Callable

import msebudget
import numpy as np

SHAPE = (2, 4, 8)
OPTIONS: dict[str, Any] = dict(
    calendar="noleap",
    start="2000-01-01",
    step_seconds=1800,
    schemes=["radiation", "dynamics"],
    fluxes="rad",
    gradients=False,
    cp=1000,
    gravity=10.0,
    lat=[-67.5, -22.5, 22.5, 67.5],
    lon=range(0, 360, 45),
    ak=[0, 0, 0],
    bk=[0, 0.5, 1],
    zs=np.zeros(SHAPE[1:], int),
    rows=(0, 3),
    halo=[0, 0],
    mesh=None,
)
T = 250 + np.arange(64.0).reshape(SHAPE)
HEATING = -np.arange(32.0).reshape(SHAPE[1:]) / 2**20
STATE: dict[str, Any] = dict(T=T, qv=np.full(SHAPE, 2**-8), ps=np.full(SHAPE[1:], 1e5))


def take_step(run: msebudget.Run, form: Callable[[Any], Any] = np.asarray) -> None:
    for boundary, t in enumerate([T, T + 1800 * HEATING, T]):
        run.snapshot(0, boundary, **{name: form(x) for name, x in {**STATE, "T": t}.items()})
    run.fluxes(0, rad=form(1e7 * HEATING))


class PackageTest(unittest.TestCase):
    def test_takes_any_form_of_array(self) -> None:
        forms: dict[str, Callable[[Any], Any]] = {
            "plain": np.asarray,
            "list": lambda x: x.tolist(),
            "fortran": np.asfortranarray,
            "reversed": lambda x: x[::-1].copy()[::-1],
            "gaps": lambda x: np.repeat(x, 2, axis=-1)[..., ::2],
            "big-endian": lambda x: x.astype(">f8"),
            "broadcast": lambda x: np.broadcast_to(x.flat[0], x.shape) if np.ptp(x) == 0 else x,
        }
        for name, form in forms.items():
            with msebudget.Run(name, **OPTIONS) as run:
                take_step(run, form)
            self.assertEqual(run.lost_steps, 0)

    def test_takes_tendencies(self) -> None:
        with msebudget.Run("tendencies", tendencies="each", **OPTIONS) as run:
            run.snapshot(0, 0, **STATE)
            run.tendencies(0, "radiation", T=np.broadcast_to(HEATING, SHAPE))
            run.snapshot(0, "dynamics", **STATE)
            run.fluxes(0, rad=1e7 * HEATING)
        self.assertEqual(run.lost_steps, 0)

    def test_a_masked_value_is_not_a_number(self) -> None:
        masked: Any = T.view(np.ma.MaskedArray)
        masked.mask = T == T.max()
        with msebudget.Run("masked", **OPTIONS) as run:
            take_step(run, lambda x: x if x is not T else masked)

    def test_refusals_name_their_cause_and_leave_the_model_its_own_exception(self) -> None:
        with self.assertRaisesRegex(msebudget.BadInput, "colour"):
            msebudget.Run("refused", colour="red", **OPTIONS)
        with self.assertRaises(ZeroDivisionError), msebudget.Run("bad", **OPTIONS) as run:
            for words, wrong in [("complex", T * 1j), ("shape", T[None]), ("shape", T[:0])]:
                with self.assertRaisesRegex(msebudget.BadInput, "'T'.*" + words):
                    run.snapshot(0, 0, T=wrong)
            with self.assertRaisesRegex(msebudget.BadInput, "out of range"):
                run.snapshot(0, 2**32, **STATE)
            with self.assertRaisesRegex(msebudget.BadInput, "no scheme 'cloud'"):
                run.snapshot(0, "cloud", **STATE)
            take_step(run)
            run.snapshot(1, 0, **STATE)
            raise ZeroDivisionError
        self.assertEqual(run.lost_steps, 1)
        with self.assertRaisesRegex(msebudget.BadInput, "closed"):
            run.fluxes(1)

    def test_an_absent_sidecar_is_an_error_unless_the_model_may_go_on(self) -> None:
        with self.assertRaisesRegex(msebudget.TimedOut, "no sidecar"):
            msebudget.Run("absent", socket="absent", timeout_ms=10, **OPTIONS)
        with self.assertWarns(msebudget.AwayWarning):
            with msebudget.Run("absent", socket="absent", when_slow="go_on", **OPTIONS) as run:
                take_step(run)
        self.assertEqual(run.lost_steps, 1)


unittest.main()
