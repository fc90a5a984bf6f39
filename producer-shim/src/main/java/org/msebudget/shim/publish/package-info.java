/** From a model's arrays to records: check, reduce, tile, send. Not part of the public API. */
package org.msebudget.shim.publish;
