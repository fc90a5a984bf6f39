/** Work beside the topology: mending what retention has taken, and erasing deleted runs. */
package org.msebudget.app.upkeep;
