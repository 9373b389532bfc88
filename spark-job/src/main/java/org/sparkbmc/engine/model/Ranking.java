package org.sparkbmc.engine.model;

import java.util.List;
import java.io.Serializable;
/** One id's best partners, best first. */
public record Ranking(String id, List<Entry> entries) implements Serializable {
  /** A partner, the unclipped score that ranked it, and its prediction. */
  public record Entry(String id, double score, double prediction, double stddev) implements Serializable {}
}
