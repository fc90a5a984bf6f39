/** A model that runs as a child of {@code msebudget exec}, and the sidecar that serves it. */
package org.msebudget.cli.exec;
