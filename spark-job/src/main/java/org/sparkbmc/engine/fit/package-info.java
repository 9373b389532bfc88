/**
 * Fitting: the outer loop that all solvers share, the choice of solver and centring on held-out
 * cells, checkpoints, warm starts and fold-in.
 */
@NullMarked
package org.sparkbmc.engine.fit;

import org.jspecify.annotations.NullMarked;
