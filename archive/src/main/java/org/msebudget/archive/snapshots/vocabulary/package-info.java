/** The words that files and users have for things: names of quantities, units and settings. */
package org.msebudget.archive.snapshots.vocabulary;
