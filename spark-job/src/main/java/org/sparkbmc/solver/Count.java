package org.sparkbmc.solver;

/** A number that adds up over blocks. */
public record Count(long value) implements Mergeable<Count> {
  @Override
  public Count plus(Count other) {
    return new Count(value + other.value);
  }
}
