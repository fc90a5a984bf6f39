"""Builds the C library into the Python package, which loads it with ctypes."""

from glob import glob

from setuptools import Extension, setup

setup(
    ext_modules=[
        Extension(
            "msebudget._binding",
            sources=sorted(glob("src/*.c")),
            depends=glob("*/*.h"),
            include_dirs=["include"],
            define_macros=[("_GNU_SOURCE", None)],
        )
    ]
)
