/** The HTTP server: the page, its JSON API, /metrics and /health. */
package org.msebudget.monitor.web;
