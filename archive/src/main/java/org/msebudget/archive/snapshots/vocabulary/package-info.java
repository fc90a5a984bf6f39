/** The words that files and users have for things: the names of quantities. */
package org.msebudget.archive.snapshots.vocabulary;
