/** The second stage, keyed by run: join a step's tiles, judge closure, and say what is missing. */
package org.msebudget.app.topology.run;
