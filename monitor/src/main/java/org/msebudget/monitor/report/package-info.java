/**
 * The page's code and the JSON documents that it draws, and report.html, which is both in one file.
 * The web package serves the same code and documents live.
 */
package org.msebudget.monitor.report;
