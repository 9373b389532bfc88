package org.sparkbmc.cli;

import java.io.IOException;
import java.util.Optional;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.ReadOptions;

/** One way in which {@code complete} can fill a file. The first that takes the file fills it. */
interface Completer {
  /** Refuses bad options before Spark starts. */
  default void validate(CompleteCommand command) {}

  /** Does the whole job for a file that is no matrix, and returns whether it was one of those. */
  default boolean takeOver(CompleteRequest request) throws IOException {
    return false;
  }

  /** The options under which the input is read, such as a saved model's kinds of field. */
  default ReadOptions reading(CompleteRequest request, ReadOptions options) throws IOException {
    return options;
  }

  /** Fits the file, or leaves it to the next. */
  Optional<Filling> fit(CompleteRequest request, MatrixFile file) throws IOException;
}
