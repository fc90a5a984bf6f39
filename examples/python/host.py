"""A toy model in NumPy, coupled to msebudget. The lines to copy are those that mention `budget`.

    msebudget exec --out out/python -- python examples/python/host.py
"""

import msebudget
import numpy as np

NX, NY, NZ, STEPS, DT = 72, 36, 10, 48, 1800.0
CP, LV, G, RADIUS = 1004.64, 2.501e6, 9.80616, 6.371e6
WIND = 20.0  # At the equator, m s-1. The atmosphere turns as a solid body.

lon = np.arange(NX) * 360 / NX
lat = (np.arange(NY) + 0.5) * 180 / NY - 90
bk = np.arange(NZ + 1) / NZ
sigma, coslat, east = np.meshgrid(bk[1:], np.cos(np.radians(lat)), np.radians(lon), indexing="ij")

t = 200 + sigma * (60 + coslat * (35 + 3 * np.sin(3 * east)))
qv = 0.012 * sigma**3 * coslat
u, v = WIND * coslat, np.zeros_like(t)
ps = np.full((NY, NX), 1e5)
mass = ps / NZ / G
courant = WIND / RADIUS * DT * NX / (2 * np.pi)

with msebudget.Run(
    "example",
    calendar="noleap",
    start="2000-01-01",
    step_seconds=DT,
    schemes="turbulence radiation dynamics",
    fluxes="hfls hfss rad",
    lat=lat,
    lon=lon,
    ak=np.zeros(NZ + 1),
    bk=bk,
    zs=np.zeros((NY, NX)),
    cp=CP,
    lv=LV,
    gravity=G,
) as budget:
    for step in range(STEPS):
        budget.snapshot(step, 0, T=t, qv=qv, ps=ps)

        hfss = 5 * (265 + 35 * coslat[-1] - t[-1])
        hfls = 1e4 * (0.018 - qv[-1])
        t[-1] += DT * hfss / (CP * mass)
        qv[-1] += DT * hfls / (LV * mass)
        budget.snapshot(step, "turbulence", T=t, qv=qv, ps=ps)

        heating = (200 - t) / (50 * 86400)
        t += DT * heating
        budget.snapshot(step, "radiation", T=t, qv=qv, ps=ps, u=u, v=v)

        t -= courant * (t - np.roll(t, 1, axis=2))
        qv -= courant * (qv - np.roll(qv, 1, axis=2))
        budget.snapshot(step, "dynamics", T=t, qv=qv, ps=ps, u=u, v=v)

        budget.fluxes(step, hfls=hfls, hfss=hfss, rad=CP * mass * heating.sum(axis=0))
