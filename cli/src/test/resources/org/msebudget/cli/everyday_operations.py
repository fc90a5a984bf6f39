"""What a modeller does next with CDO, NCO and xarray, on every NetCDF file in a folder of results.

Each operation must say nothing on standard error, and give what NumPy gives.
"""
import pathlib
import subprocess
import sys

import numpy as np
import xarray as xr

# Each file has one of these.
TERMS = ["mse_flux_convergence", "mse_transport", "column_water_bin_weight"]
results, scratch = map(pathlib.Path, sys.argv[1:])


def after(*words):
    """The term in the file that a command writes."""
    made = scratch / "made.nc"
    made.unlink(missing_ok=True)
    ran = subprocess.run([*map(str, words), made], capture_output=True, text=True)
    assert ran.returncode == 0 and not ran.stderr.strip(), (words, ran.stderr)
    with xr.open_dataset(made, decode_times=False) as data:
        return data[TERM].values


def same(got, wanted, tolerance=1e-12):
    scale = np.abs(term).max()
    np.testing.assert_allclose(np.squeeze(got), np.squeeze(wanted), rtol=0, atol=tolerance * scale)


def on_any_file():
    same(after("cdo", "-s", "timmean", path), term.mean(0))
    same(after("cdo", "-s", f"selname,{TERM}", "-seltimestep,1", path), term[0])
    same(after("cdo", "-s", "sub", path, path), 0 * term)
    same(after("ncks", "-v", TERM, "-d", "time,0", path), term[0])
    same(after("ncra", "-v", TERM, path), term.mean(0))
    same(after("ncdiff", "-v", TERM, path, path), 0 * term)
    same(after("ncrcat", "-v", TERM, path), term)
    same(data[TERM].groupby("time.year").sum().sum("year"), term.sum(0))
    same(data[TERM].resample(time="1MS").sum().sum("time"), term.sum(0))
    same(xr.concat([data, data], "time", data_vars="minimal")[TERM], np.concatenate([term, term]))
    data.to_netcdf(scratch / "again.nc")
    with xr.open_dataset(scratch / "again.nc") as again:
        xr.testing.assert_equal(again, data)


def on_maps():
    lat = data.lat.values
    area = np.abs(np.diff(np.sin(np.radians(data.lat_bnds.values)))).ravel()
    with xr.open_dataset(results / f"area_{path.name}") as means:
        mean = means[TERM].sel(region="global").values
    same(data[TERM].weighted(xr.DataArray(area, dims="lat")).mean(["lat", "lon"]), mean)
    same(after("cdo", "-s", "zonmean", "-selgrid,lonlat", path), term.mean(2))
    same(after("cdo", "-s", "zonmean", f"-selname,{TERM}", path), term.mean(2))
    same(after("cdo", "-s", "sellonlatbox,0,360,-30,30", path), term[:, np.abs(lat) <= 30])
    same(after("cdo", "-s", f"remapcon,r{data.lon.size}x{lat.size}", path), term, 1e-9)
    # CDO joins a cell's corners by great circles, so its areas are a little different.
    same(after("cdo", "-s", "fldmean", path), mean, 1e-2)
    same(after("ncwa", "-a", "lon", "-v", TERM, path), term.mean(2))


for path in sorted(results.glob("*.nc")):
    with xr.open_dataset(path) as data:
        TERM = next(name for name in TERMS if name in data)
        term = data[TERM].values
        assert np.abs(term).max() > 0
        on_any_file()
        if "lon" in data[TERM].dims:
            on_maps()
    print(path.name)
