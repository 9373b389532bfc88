package org.sparkbmc.solver;

/** Squared errors on held-out cells, in the user's units and in the standardised ones. */
public record Errors(long count, double squared, double standardised) implements Mergeable<Errors> {
  @Override
  public Errors plus(Errors other) {
    return new Errors(
        count + other.count, squared + other.squared, standardised + other.standardised);
  }

  /** The root mean square error in the user's units; NaN without cells. */
  public double rmse() {
    return Math.sqrt(squared / count);
  }

  /** The same with variables of different units weighed alike. Fits are compared on this. */
  public double score() {
    return Math.sqrt(standardised / count);
  }
}
