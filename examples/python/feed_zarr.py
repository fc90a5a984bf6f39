"""Feeds msebudget from a Zarr store, or with small changes from anything that xarray opens.

    msebudget exec --out out/zarr -- python examples/python/feed_zarr.py STORE

This store has every step, in SI units, with the names of docs/snapshot-files.md.
"""

import sys
from typing import Any

import msebudget
import xarray

FLUXES = ["hfls", "hfss", "rad", "pr", "prsn"]
STATE = ["T", "qv", "qi", "u", "v", "ps"]

store = xarray.open_dataset(sys.argv[1], engine="zarr", use_cftime=True)
store = store.transpose(..., "lev", "lat", "lon")
first = store.time.values[0]
options = {name: store[name] for name in ["lat", "lon", "ak", "bk", "zs"]}
for name in ["schemes", "time_step_seconds", "cp_dry_air", "latent_heat_vaporization", "latent_heat_fusion", "gravity"]:
    options[name] = store.attrs[name]

with msebudget.Run("zarr", calendar=first.calendar, start=str(first), fields="qi", fluxes=FLUXES, **options) as budget:
    for step in range(store.sizes["time"]):
        now: Any = store.isel(time=step)
        for boundary in range(store.sizes["boundary"]):
            budget.snapshot(step, boundary, **{name: now[name].isel(boundary=boundary) for name in STATE})
        budget.fluxes(step, **{name: now[name] for name in FLUXES})
