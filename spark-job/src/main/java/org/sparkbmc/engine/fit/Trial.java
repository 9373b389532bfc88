package org.sparkbmc.engine.fit;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.sparkbmc.engine.model.Calibration;

/**
 * A finished run with held-out cells.
 *
 * @param heldOutVariance the best mean square error, in normalised units
 */
record Trial(Candidate candidate, Trace trace, double heldOutVariance, Calibration calibration) {
  double rmse() {
    return trace.at(trace.best()).rmse();
  }

  static Optional<Trial> winner(List<Trial> trials) {
    return trials.stream().min(Comparator.comparingDouble(trial -> trial.trace().bestScore()));
  }
}
