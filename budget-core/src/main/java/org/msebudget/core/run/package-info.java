/** What a run declares about itself. Every value here is checked when it is made. */
package org.msebudget.core.run;
