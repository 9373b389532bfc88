package org.sparkbmc.table;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Seeded tables whose true relations are known. */
public final class Tables {
  public static final List<String> GROUPS = List.of("north", "south", "east");

  /** The columns of {@link #mixed}. */
  public static final List<Variable> MIXED =
      List.of(
          Variable.number("x"),
          Variable.number("curve"),
          Variable.number("dose"),
          Variable.number("flag"),
          Variable.category("group", GROUPS),
          Variable.number("price"),
          Variable.number("noise"));

  private Tables() {}

  /**
   * A uniform x; its square; a log-normal and a 0/1 column that follow it; a category; a price that
   * the category sets; and a column that nothing predicts.
   */
  public static RowBlock mixed(int rows, long seed) {
    return generate(
        rows,
        seed,
        random -> {
          double x = random.nextDouble(-2, 2);
          int group = Math.max(0, random.nextInt(4) - 1);
          return new double[] {
            x,
            x * x + 0.1 * random.nextGaussian(),
            Math.exp(x + 0.5 * random.nextGaussian()),
            x + 0.5 * random.nextGaussian() > 0 ? 1 : 0,
            group,
            100 + 50 * group + 3 * random.nextGaussian(),
            random.nextGaussian()
          };
        });
  }

  public static RowBlock generate(int rows, long seed, Function<SplittableRandom, double[]> row) {
    SplittableRandom random = new SplittableRandom(seed);
    double[] cells =
        Stream.generate(() -> row.apply(random))
            .limit(rows)
            .flatMapToDouble(Arrays::stream)
            .toArray();
    return new RowBlock(0, cells.length / rows, cells);
  }

  /** A copy with a share of the cells hidden at random. */
  public static RowBlock hidden(RowBlock truth, double share, long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    return new RowBlock(
        0,
        truth.width(),
        Arrays.stream(truth.cells())
            .map(x -> random.nextDouble() < share ? Double.NaN : x)
            .toArray());
  }

  public static List<Variable> numbers(int count) {
    return IntStream.range(0, count).mapToObj(c -> Variable.number("v" + c)).toList();
  }

  /** The positions of one column's gaps among a block's cells. */
  public static IntStream gaps(RowBlock shown, int column) {
    return IntStream.range(0, shown.rows())
        .map(row -> row * shown.width() + column)
        .filter(cell -> Double.isNaN(shown.cells()[cell]));
  }

  /** The RMSE in one column's gaps. */
  public static double rmse(double[] fills, RowBlock truth, RowBlock shown, int column) {
    return Math.sqrt(
        gaps(shown, column)
            .mapToDouble(cell -> Math.pow(fills[cell] - truth.cells()[cell], 2))
            .average()
            .orElseThrow());
  }

  /** The block as CSV, with a header. */
  public static String csv(List<Variable> variables, RowBlock block) {
    StringBuilder text =
        new StringBuilder(String.join(",", variables.stream().map(Variable::name).toList()));
    for (int cell = 0; cell < block.cells().length; cell++) {
      Variable variable = variables.get(cell % block.width());
      double value = block.cells()[cell];
      text.append(cell % block.width() == 0 ? '\n' : ',');
      if (!Double.isNaN(value)) {
        text.append(
            variable.categorical()
                ? variable.levels().get((int) value)
                : new BigDecimal(value, new MathContext(6)).toPlainString());
      }
    }
    return text.append('\n').toString();
  }
}
