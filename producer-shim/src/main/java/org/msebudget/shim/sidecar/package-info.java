/**
 * The process that native models hand their arrays to. A {@link org.msebudget.shim.sidecar.Sidecar}
 * listens on a private socket, and gives each rank a session that reads its frames ({@code wire}),
 * turns its arrays into those of the Java API ({@code convert}) and publishes them through that
 * API.
 */
package org.msebudget.shim.sidecar;
