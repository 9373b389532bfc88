package org.sparkbmc.engine.fit;

import org.sparkbmc.engine.data.Orientation;

/** Which offsets are taken out before a dense solver runs. {@code lowrank} learns its own. */
public enum Centring {
  AUTO,
  NONE,
  MEAN,
  ROWS,
  COLUMNS,
  BOTH;

  /** Converts between the user's terms and the engine's, either way. */
  Centring oriented(Orientation orientation) {
    return orientation.pick(this, this == ROWS ? COLUMNS : this == COLUMNS ? ROWS : this);
  }
}
