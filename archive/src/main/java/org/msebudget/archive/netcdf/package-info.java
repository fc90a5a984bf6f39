/**
 * The bytes of a NetCDF file as variables and attributes, whatever its format. netcdf-java stays
 * behind CdmFormat and jHDF behind JhdfFormat, each loaded only for a file that needs it.
 */
package org.msebudget.archive.netcdf;
