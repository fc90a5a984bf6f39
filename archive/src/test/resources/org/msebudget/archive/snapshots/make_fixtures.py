"""Writes one tiny run in each format that the tests cannot write with Java alone.

Run it with a Python that has netCDF4 and h5netcdf, and with zstd and bzip2 on the PATH.
FormatsTest holds the files against classic.nc, and that against the formula in field().
"""

import subprocess
from pathlib import Path
from typing import Any

import h5netcdf.legacyapi
import h5py
import netCDF4
import numpy as np

HERE = Path(__file__).parent
SIZES = {"time": 2, "boundary": 2, "lev": 2, "ilev": 3, "lat": 3, "lon": 5, "chars": 8}
STATE = ("time", "boundary", "lev", "lat", "lon")
SURFACE = ("time", "boundary", "lat", "lon")


def field(dimensions: tuple[str, ...], first: float, step: float) -> Any:
    """Values that rise by step from each to the next, so that any mix-up shows."""
    shape = [SIZES[name] for name in dimensions]
    return first + step * np.arange(np.prod(shape)).reshape(shape)


def write(out: Any, wide: bool, chunked: bool, unlimited: str = "time", times_of_v: int = 2) -> None:
    """Fills a file; a wide one uses the integer types that NetCDF-3 lacks."""
    for name, size in SIZES.items():
        out.createDimension(name, None if name == unlimited else size)
    if chunked:
        # Many attributes go into a heap, where long ones leave gaps and longer ones lie outside.
        for name, length in zip("abcdefghi", (1, 1, 1, 1, 1, 1, 3000, 4500, 4600)):
            setattr(out, f"comment_{name}", name * length)
    out.schemes = "dynamics"
    out.time_step_seconds = np.int64(600) if wide else np.int32(600)

    def put(name: str, kind: str, dimensions: tuple[str, ...], units: str, values: Any) -> Any:
        storage = {"zlib": True, "chunksizes": (1, 2, 1, 2, 3)} if chunked and dimensions == STATE else {}
        order = {"endian": "big"} if chunked and kind[0] == ">" and isinstance(out, netCDF4.Dataset) else {}
        variable = out.createVariable(name, kind if chunked else kind.lstrip(">"), dimensions, **storage, **order)
        variable.units = units
        if name == unlimited and hasattr(out, "resize_dimension"):
            out.resize_dimension(name, len(values))
        variable[tuple(slice(0, n) for n in np.shape(values))] = values
        return variable

    put("time", "i8" if wide else "i4", ("time",), "minutes since 1999-02-30", [10, 20]).calendar = "360_day"
    put("lat", "f4", ("lat",), "degrees_north", [-10, 0, 10])
    put("lon", "u4" if wide else "i2", ("lon",), "degrees_east", [0, 5, 10, 15, 20])
    put("ak", "f8", ("ilev",), "Pa", [0, 0, 0])
    put("bk", "f4", ("ilev",), "1", [0, 0.5, 1])
    put("zs", "u1" if wide else "i2", ("lat", "lon"), "m", field(("lat", "lon"), 100, 10))
    put("T", ">f8", STATE, "K", field(STATE, 250, 0.25))
    put("qv", "f4", STATE, "kg/kg", field(STATE, 2**-8, 2**-16))
    put("u", "i1", STATE, "m/s", field(STATE, -60, 1))
    put("v", "f4", STATE, "m/s", field(STATE, 1, 0.5)[:times_of_v])
    put("ps", "u2" if wide else "i4", SURFACE, "Pa", field(SURFACE, 40000, 100)).scale_factor = 2.0
    if chunked:
        out.createVariable("boundary", str, ("boundary",))[:] = np.array(["dynamics", "start"], dtype=object)
    else:
        out.createVariable("boundary", "S1", ("boundary", "chars"))[:] = np.array(
            [list("dynamics"), list("start   ")], dtype="S1"
        )


def write_compressed(path: Path, filter_id: int, program: str) -> None:
    """Compresses T by hand, since few builds of the NetCDF library have the filter."""
    with netCDF4.Dataset(path, "w") as out:
        write(out, wide=True, chunked=False, unlimited="")
    with h5py.File(path, "r+") as out:
        values = out["T"][...]
        for axis, name in enumerate(STATE):
            out["T"].dims[axis].detach_scale(out[name])
        del out["T"]
        packed = out.create_dataset(
            "T", values.shape, values.dtype, chunks=values.shape, compression=filter_id, allow_unknown_filter=True
        )
        chunk = subprocess.run([program], input=values.tobytes(), capture_output=True, check=True).stdout
        packed.id.write_direct_chunk((0,) * values.ndim, chunk)
        packed.attrs["units"] = np.bytes_("K")
        for axis, name in enumerate(STATE):
            packed.dims[axis].attach_scale(out[name])


def write_hdf_eos(path: Path) -> None:
    """Adds the group for which netcdf-java asks for an XML library that we leave out."""
    with netCDF4.Dataset(path, "w") as out:
        write(out, wide=True, chunked=False, unlimited="")
    with h5py.File(path, "r+") as out:
        text = np.bytes_("GROUP=GridStructure\nEND_GROUP=GridStructure\nEND\n")
        out.create_group("HDFEOS INFORMATION")["StructMetadata.0"] = text


def main() -> None:
    write_compressed(HERE / "netcdf4_zstandard.nc", 32015, "zstd")
    write_compressed(HERE / "netcdf4_bzip2.nc", 307, "bzip2")
    write_hdf_eos(HERE / "netcdf4_hdf_eos.nc")
    with netCDF4.Dataset(HERE / "classic.nc", "w", format="NETCDF3_CLASSIC") as out:
        write(out, wide=False, chunked=False)
    with netCDF4.Dataset(HERE / "cdf5.nc", "w", format="NETCDF3_64BIT_DATA") as out:
        write(out, wide=True, chunked=False)
    with netCDF4.Dataset(HERE / "netcdf4_group.nc", "w") as out:
        write(out, wide=True, chunked=False)
        out.createGroup("ocean").createVariable("T", "f4", ("lat", "lon"))
    with netCDF4.Dataset(HERE / "netcdf4_szip.nc", "w") as out:
        write(out, wide=True, chunked=False)
        out.createVariable("dissipation", "f8", ("time", "lat", "lon"), compression="szip")[:] = 1
    for suffix, times in (("", 2), ("_unwritten", 1)):
        with netCDF4.Dataset(HERE / f"netcdf4{suffix}.nc", "w") as out:
            write(out, wide=True, chunked=True, times_of_v=times)
        with h5netcdf.legacyapi.Dataset(HERE / f"superblock3{suffix}.nc", "w", libver="latest") as out:
            write(out, wide=True, chunked=True, times_of_v=times)
    with h5netcdf.legacyapi.Dataset(HERE / "superblock3_growing_lat.nc", "w", libver="latest") as out:
        write(out, wide=True, chunked=True, unlimited="lat")


if __name__ == "__main__":
    main()
