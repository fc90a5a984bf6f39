/**
 * What passes between the C library and the sidecar: frames on a socket, and arrays in shared
 * memory. docs/native-api.md gives the layout. Nothing that a host claims is trusted.
 */
package org.msebudget.shim.sidecar.wire;
