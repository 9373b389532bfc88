/** What a model that ranks items from users' histories must provide, and what it is given. */
@NullMarked
package org.sparkbmc.solver.ranking;

import org.jspecify.annotations.NullMarked;
