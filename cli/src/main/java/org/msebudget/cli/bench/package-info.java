/** What `msebudget bench` runs and measures. docs/performance.md has the figures. */
package org.msebudget.cli.bench;
