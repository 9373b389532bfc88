/** Measurements against Spark ALS, the machine and the paper. Not part of the application jar. */
package org.sparkbmc.benchmark;
