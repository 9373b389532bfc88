package org.sparkbmc.solver;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;

/** The shared part of a saved model, as named arrays. */
public final class Parameters {
  private final Map<String, byte[]> files = new TreeMap<>();

  private final Map<String, double[]> arrays = new LinkedHashMap<>();

  public void put(String name, double... values) {
    arrays.put(name, values);
  }

  public boolean has(String name) {
    return arrays.containsKey(name);
  }

  public double[] get(String name) {
    return requireNonNull(arrays.get(name), () -> "its parameters have no " + name);
  }

  public double number(String name) {
    return get(name)[0];
  }

  public void put(String name, Matrix matrix) {
    put(name + ".shape", matrix.rows(), matrix.columns());
    put(name, matrix.data());
  }

  public Matrix matrix(String name) {
    return new Matrix((int) get(name + ".shape")[0], (int) get(name + ".shape")[1], get(name));
  }

  public Table table(String name) {
    return Table.of(matrix(name));
  }

  public void put(String name, Normalisation terms) {
    put(name + ".rowOffsets", terms.rowOffsets());
    put(name + ".rowScales", terms.rowScales());
    put(
        name,
        terms.centre(),
        terms.scale(),
        terms.spread(),
        terms.columnShrinkage(),
        terms.ownColumnScales() ? 1 : 0);
  }

  public Normalisation normalisation(String name) {
    double[] terms = get(name);
    return new Normalisation(
        get(name + ".rowOffsets"),
        get(name + ".rowScales"),
        terms[0],
        terms[1],
        terms[2],
        terms[3],
        terms[4] != 0);
  }

  /** The arrays by name, in the order in which they were put. */
  public Map<String, double[]> arrays() {
    return arrays;
  }

  /** Whole files, by name, for what is not an array of numbers. */
  public Map<String, byte[]> files() {
    return files;
  }
}
