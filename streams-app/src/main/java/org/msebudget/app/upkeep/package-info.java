/** Work beside the topology: erasing deleted runs. */
package org.msebudget.app.upkeep;
