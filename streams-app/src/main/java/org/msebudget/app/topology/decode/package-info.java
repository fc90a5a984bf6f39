/** The first processor: from the bytes of the snapshots topic to checked input for a tile. */
package org.msebudget.app.topology.decode;
