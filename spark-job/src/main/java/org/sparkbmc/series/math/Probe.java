package org.sparkbmc.series.math;

/**
 * A held-out cell with the opinions on it.
 *
 * @param score the true value, warped
 * @param line the straight line between the series' nearest values, in the user's units
 */
record Probe(int step, int series, double score, double line, Opinions.Cell opinions) {}
