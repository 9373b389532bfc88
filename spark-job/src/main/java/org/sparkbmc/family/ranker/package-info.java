/** The paper's Gaussian columns on the matrix of who touched what, without an M × M matrix. */
@NullMarked
package org.sparkbmc.family.ranker;

import org.jspecify.annotations.NullMarked;
