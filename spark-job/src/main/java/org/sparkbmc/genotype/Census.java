package org.sparkbmc.genotype;

import java.io.Serializable;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.Map;
import org.sparkbmc.linalg.Vectors;

/** Counts of a file's records and calls. */
final class Census implements Serializable {
  private static final long serialVersionUID = 1L;

  private final long[] kinds = new long[VcfRecord.Kind.values().length];
  private long calls;
  private long gaps;
  private long unsorted;
  private String chromosome = "";
  private long position;

  void add(VcfRecord record) {
    kinds[record.kind().ordinal()]++;
    calls += record.calls().length;
    gaps += record.gaps();
    unsorted += record.chromosome().equals(chromosome) && record.position() < position ? 1 : 0;
    chromosome = record.chromosome();
    position = record.position();
  }

  Census plus(Census other) {
    Vectors.add(kinds, other.kinds);
    calls += other.calls;
    gaps += other.gaps;
    unsorted += other.unsorted;
    return this;
  }

  long records() {
    return Arrays.stream(kinds).sum();
  }

  long modelled() {
    return kinds[VcfRecord.Kind.MODELLED.ordinal()];
  }

  long observed() {
    return calls - gaps;
  }

  long gaps() {
    return gaps;
  }

  /** The records that lie before the one above them. */
  long unsorted() {
    return unsorted;
  }

  /** The records that are passed through, for each reason that occurs. */
  Map<String, Long> passed() {
    Map<String, Long> counts = new LinkedHashMap<>();
    for (VcfRecord.Kind kind : VcfRecord.Kind.values()) {
      if (kind != VcfRecord.Kind.MODELLED && kinds[kind.ordinal()] > 0) {
        counts.put(kind.key, kinds[kind.ordinal()]);
      }
    }
    return counts;
  }
}
