"""Works out every analysis from a folder's steps.nc with NumPy, and holds its files to that.

Prints how many seasons and composites it has compared.
"""

import pathlib
import sys
import warnings

import numpy as np
import xarray as xr

warnings.filterwarnings("ignore", category=RuntimeWarning)  # Means of nothing are NaN here too.
folder = pathlib.Path(sys.argv[1])


def read(name):
    return xr.load_dataset(folder / f"{name}.nc", use_cftime=True)


steps = read("steps")
count = steps.time.size
mesh = "ncol" in steps.dims
terms = {
    name: term.values.reshape(count, -1)
    for name, term in steps.data_vars.items()
    if term.dims == steps.mse_tendency.dims
}
lat = steps.lat.values if mesh else np.repeat(steps.lat.values, steps.lon.size)
if "area" in steps:
    area = steps.area.values.ravel()
else:
    bands = np.abs(np.diff(np.sin(np.radians(steps.lat_bnds.values))))
    area = (steps.planet_radius**2 * bands * np.radians(np.diff(steps.lon_bnds.values)).T).ravel()
regions = {"global": area, "tropics": area * (np.abs(lat) <= 20)}
if "sftlf" in steps:
    land = steps.sftlf.values.ravel()
    regions |= {"land": area * land, "ocean": area * (1 - land)}

times = steps.time.values
seasons = [("DJF", "MAM", "JJA", "SON")[t.month % 12 // 3] for t in times]
LABELS = {
    "daily": [(t.year, t.month, t.day) for t in times],
    "monthly": [(t.year, t.month) for t in times],
    "seasonal": [(t.year + (t.month == 12), season) for t, season in zip(times, seasons)],
    "seasonal_mean": seasons,
    "annual": [t.year for t in times],
}


def windows(period):
    """For each window in order, which steps are in it."""
    return [np.array([one == label for one in LABELS[period]]) for label in dict.fromkeys(LABELS[period])]


def window_means(values, period):
    return np.array([np.nanmean(values[inside], 0) for inside in windows(period)])


def same(got, wanted, what, tolerance=1e-11, scale=None):
    scale = np.nanmax(np.abs(wanted), initial=0) if scale is None else scale
    got = np.reshape(np.asarray(got), np.shape(wanted))
    np.testing.assert_allclose(got, wanted, rtol=0, atol=tolerance * scale, err_msg=what)


def size(name):
    """What a term's errors are measured by. Leaks may be far smaller than an exact sum's last digit."""
    least = 1e-6 if steps[name].units == "kg m-2 s-1" else 1
    return max(least, np.nanmax(np.abs(terms[name])))


def mean(values, weights):
    return np.nansum(values * weights, -1) / np.sum(np.isfinite(values) * weights, -1)


def covariance(a, b, weights):
    a, b = a + 0 * b, b + 0 * a
    return mean((a - mean(a, weights)[:, None]) * (b - mean(b, weights)[:, None]), weights)


def stability(moist, dry):
    return np.where(np.abs(dry) >= 10, moist / dry, np.nan)


def check_seasons(period):
    maps, areas = read(period), read(f"area_{period}")
    firsts = [seasons[np.argmax(inside)] for inside in windows(period)]
    assert list(maps.time.dt.season.values) == firsts
    assert list(maps.n_steps.values) == [inside.sum() for inside in windows(period)]
    means = {name: window_means(values, period) for name, values in terms.items()}
    for name, wanted in means.items():
        same(maps[name], wanted, name, scale=size(name))
        for region, weights in regions.items():
            same(areas[name].sel(region=region), mean(wanted, weights), name, scale=size(name))
    same(maps.n_valid, [np.isfinite(terms["column_mse"][inside]).sum(0) for inside in windows(period)], "n_valid")
    moist, dry = means["mse_flux_convergence"], means["dse_flux_convergence"]
    same(maps.gms_total, stability(moist, dry), "gms_total", 1e-9)
    tropics = regions["tropics"]
    same(areas.gms_total.sel(region="tropics"), stability(mean(moist, tropics), mean(dry, tropics)), "gms", 1e-9)


def check_variance():
    files = {period: read(f"area_{period}") for period in ["steps", *LABELS]}
    prefix = "mse_covariance_"
    sources = [name.removeprefix(prefix) for name in files["steps"].data_vars if name.startswith(prefix)]
    assert {"hfls", "pressure_work", "mse_flux_convergence", "mse_gap"} <= set(sources)
    mse, half_step = terms["column_mse"], steps.time_step_seconds / 2
    for region, weights in regions.items():
        got = files["steps"].sel(region=region)
        spread = np.sqrt(np.nanmax(got.mse_variance))
        for name, term in [("mse_variance", "column_mse")] + [(prefix + term, term) for term in sources]:
            wanted = covariance(mse, terms[term], weights)
            scale = spread * (spread if term == "column_mse" else size(term))
            same(got[name], wanted, name, scale=scale)
            for period in LABELS:
                same(files[period][name].sel(region=region), window_means(wanted, period), name, scale=scale)
        first, last = (mse + sign * half_step * terms["mse_tendency"] for sign in (-1, 1))
        change = (covariance(last, last, weights) - covariance(first, first, weights)) / (4 * half_step)
        scale = spread * size("mse_tendency")
        same(got[prefix + "mse_tendency"], change, "the change of the variance", 1e-9, scale)
        added = sum(got[prefix + term] for term in sources if term.startswith("mse_increment_"))
        same(added, change, "the budget of the variance", 1e-9, scale)


def check_composite(file, by, periods):
    edges = np.append(file[f"{by}_bin_bnds"].values[:, 0], np.inf)
    assert edges[0] == -np.inf
    bins = np.digitize(terms[by], edges) - 1
    for n, inside in enumerate(periods):
        for region, weights in regions.items():
            got = file.isel(time=n).sel(region=region)
            everywhere = np.broadcast_to(weights, bins[inside].shape)

            def binned(values):
                known = np.isfinite(values + terms[by][inside])
                return np.bincount(bins[inside][known], (everywhere * values)[known], edges.size - 1)

            shares = binned(0 * terms[by][inside] + 1)
            same(got[f"{by}_bin_weight"], shares / shares.sum(), "weights")
            for name, values in terms.items():
                means = got[f"{name}_by_{by}"].values
                same(means, binned(values[inside]) / binned(0 * values[inside] + 1), name, 1e-10, size(name))
                if np.array_equal(np.isnan(values), np.isnan(terms[by])):
                    whole = mean(values[inside].ravel(), everywhere.ravel())
                    same(np.nansum(means * got[f"{by}_bin_weight"].values), whole, name, scale=size(name))
    assert (file[f"{by}_bin_weight"].sel(region="global").max("time") > 0).sum() > 3


def check_transport(period):
    file = read(f"transport_{period}")
    assert file.lat[0] == -90 and file.lat[-1] == 90
    south_of = lat < file.lat.values[:, None]
    for what in ["mse", "dse", "water"]:
        convergence = window_means(terms[f"{what}_flux_convergence"], period)
        imbalance = convergence @ area / area.sum()
        wanted = -((convergence - imbalance[:, None]) * area) @ south_of.T
        got = file[f"{what}_transport"].values
        same(file[f"{what}_imbalance"], imbalance, what, scale=size(f"{what}_flux_convergence"))
        same(got[:, -1], 0 * imbalance, "the transport at the north pole", scale=np.nanmax(np.abs(wanted)))
        if mesh:
            # Cells that a circle cuts are shared out, so only they can make a difference.
            corners = np.column_stack([steps.lat_bnds.values, lat])
            cut = (corners.min(1) <= file.lat.values[:, None]) & (file.lat.values[:, None] <= corners.max(1))
            room = np.abs((convergence - imbalance[:, None]) * area) @ cut.T
            assert (np.abs(got - wanted) <= room + 1e-11 * np.abs(wanted).max()).all()
            assert np.abs(got - wanted).mean() < 0.05 * np.abs(wanted).max()
        else:
            same(got, wanted, what)


check_seasons("seasonal")
check_seasons("seasonal_mean")
check_variance()
for period in LABELS:
    check_transport(period)
whole, monthly = read("composites"), read("composites_monthly")
composites = [name.removesuffix("_bin") for name in whole.dims if name.endswith("_bin")]
for by in composites:
    check_composite(whole, by, [np.full(count, True)])
    check_composite(monthly, by, windows("monthly"))
print(len(windows("seasonal")), "seasons and", len(composites), "composites")
