/**
 * The bytes of a NetCDF file as variables and attributes, whatever its format. Each library stays
 * behind one class, which is loaded only for a file that needs it.
 */
package org.msebudget.shim.file.netcdf;
