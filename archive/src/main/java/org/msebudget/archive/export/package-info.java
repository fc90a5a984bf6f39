/** A run's results as files: CF NetCDF and summary.json. docs/outputs.md describes them. */
package org.msebudget.archive.export;
