package org.sparkbmc.family.lowrank;

import java.io.Serializable;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.sparkbmc.linalg.Matrix;
import org.sparkbmc.linalg.Table;
import org.sparkbmc.solver.Columns;
import org.sparkbmc.solver.Posterior;
import org.sparkbmc.solver.Solver;
import org.sparkbmc.solver.prior.Gamma;

/**
 * Variational Bayes for X = FZ with offsets, factorised posteriors and prior means regressed on
 * features. An iteration is two aggregations: {@link ColumnSweep}, then {@link RowStep}.
 */
public final class LowRankSolver implements Solver<LowRankSolver.State, FactorColumns> {
  /** With the two offsets, this fills 32 slots. */
  private static final int FIRST_RANK = 30;

  /** Iterations that new directions get to prove empty before more are added. */
  private static final int PROBATION = 5;

  /** Directions too weak to see at one noise level may show once it has fallen by this factor. */
  private static final double QUIETER = 16;

  private static final int PROBED = 16;

  /** The share of the detectable energy that every direction must have for the rank to double. */
  private static final double FULL = 0.01;

  /** The limit on the rank, and the size of the pattern summary, or -1 to choose it. */
  public record Options(int maxRank, int patternFeatures) implements Serializable {}

  /**
   * When directions were last looked for.
   *
   * @param age iterations since then
   * @param rank the rank just after, if all that were asked for were added; otherwise -1
   */
  public record Search(int age, int rank, double noiseVariance) {}

  /**
   * The driver's state.
   *
   * @param rotation takes the blocks' vectors to the posterior's basis
   */
  public record State(
      FactorPosterior posterior, Table rowFeatures, Matrix rotation, Search search) {}

  private final RowSide side;
  private final Gamma noisePrior;
  private final Options options;
  private final @Nullable FactorPosterior earlier;

  /** Starts from {@code earlier} if it is given, whose rows must be those of {@code side}. */
  public LowRankSolver(
      RowSide side, Gamma noisePrior, Options options, @Nullable FactorPosterior earlier) {
    this.side = side;
    this.noisePrior = noisePrior;
    this.options = options;
    this.earlier = earlier;
  }

  @Override
  public Class<State> driverType() {
    return State.class;
  }

  @Override
  public Class<FactorColumns> stateType() {
    return FactorColumns.class;
  }

  @Override
  public State start(Columns<FactorColumns> columns) {
    PatternSummary.Fitted fitted = PatternSummary.fit(columns, side, options);
    PatternSummary pattern = fitted.summary();
    Table features = fitted.rowFeatures().beside(side.attributes());
    int width = Slots.width(earlier == null ? 0 : earlier.rank());
    SideSums moments =
        columns.initialise(
            pattern,
            (summary, block) -> {
              FactorColumns state = FactorColumns.start(summary, width, block, block.attributes());
              return new Columns.Step<>(
                  state,
                  SideSums.of(
                      state.features(),
                      block.attributes().width(),
                      state.factors(),
                      block.cells()::count));
            });
    Matrix unchanged = Matrix.identity(width);
    if (earlier != null) {
      int rank = earlier.rank();
      FactorPosterior resumed =
          new FactorPosterior(
              rank,
              earlier.factors(),
              side.attributes(),
              rowMoments(features, earlier.factors()).prior(unchanged, rank, Slots.COLUMN_OFFSET),
              moments.prior(unchanged, rank, Slots.ROW_OFFSET),
              pattern,
              earlier.noiseVariance(),
              earlier.energies());
      return new State(resumed, features, unchanged, new Search(0, -1, earlier.noiseVariance()));
    }
    SidePrior rowPrior = SidePrior.offsets(features.width(), Slots.COLUMN_OFFSET);
    FactorPosterior offsets =
        new FactorPosterior(
            0,
            rowPrior.observed().of(features),
            side.attributes(),
            rowPrior,
            SidePrior.offsets(moments.members().gg().rows(), Slots.ROW_OFFSET),
            pattern,
            1,
            new double[0]);
    State state =
        sweep(new State(offsets, features, unchanged, new Search(0, -1, 1)), columns).next();
    return grow(state, FIRST_RANK, columns);
  }

  @Override
  public Iteration<State> iterate(State state, Columns<FactorColumns> columns) {
    Iteration<State> swept = sweep(state, columns);
    State next = swept.next();
    Search search = next.search();
    FactorPosterior posterior = next.posterior();
    if (search.age() >= PROBATION && posterior.rank() == search.rank() && isFull(posterior)) {
      next = grow(next, posterior.rank() + Slots.FIRST_FACTOR, columns);
    } else if (search.age() >= PROBATION
        && posterior.noiseVariance() * QUIETER < search.noiseVariance()) {
      next = probe(next, columns);
    }
    return new Iteration<>(
        next, swept.score(), swept.change(), next.posterior().rank() > posterior.rank());
  }

  private Iteration<State> sweep(State state, Columns<FactorColumns> columns) {
    FactorPosterior old = state.posterior();
    ColumnSweep.Sums sums =
        columns.advance(
            new ColumnSweep.Message(
                old.factors(), old.columnPrior(), state.rotation(), old.noiseVariance()),
            ColumnSweep::run);
    RowStep.Result step = RowStep.take(old, state.rowFeatures(), sums, columns, i -> true);
    double noise = noisePrior.noiseVariance(step.squaredResiduals(), sums.cells());
    SideSums rows = rowMoments(state.rowFeatures(), step.rows());
    Rotation rotation =
        Rotation.of(rows.members(), sums.columns().members(), old.rank(), noise, maturity(state));
    int rank = rotation.rank();
    FactorPosterior next =
        new FactorPosterior(
            rank,
            step.rows().rotate(rotation.forRows()),
            old.rowAttributes(),
            rows.prior(rotation.forRows(), rank, Slots.COLUMN_OFFSET),
            sums.columns().prior(rotation.forColumns(), rank, Slots.ROW_OFFSET),
            old.pattern(),
            noise,
            rotation.energies());
    next.rowPrior().fillUnobserved(next.factors(), state.rowFeatures(), i -> side.counts()[i] == 0);
    Search search =
        new Search(state.search().age() + 1, state.search().rank(), state.search().noiseVariance());
    return new Iteration<>(
        new State(next, state.rowFeatures(), rotation.forColumns(), search),
        sums.errors(),
        Math.abs(Math.sqrt(noise) - Math.sqrt(old.noiseVariance())));
  }

  /** Whether even the weakest direction counts beside what the cells can tell from noise. */
  private boolean isFull(FactorPosterior posterior) {
    double detectable = posterior.noiseVariance() * (side.size() + side.columns()) / side.cells();
    return Arrays.stream(posterior.energies()).allMatch(energy -> energy > FULL * detectable);
  }

  /** The directions' age in iterations, to which cells add: with many, a real one never fades. */
  private double maturity(State state) {
    return state.search().age() + side.cells() / 8.0 / (side.size() + side.columns());
  }

  private SideSums rowMoments(Table features, Factors rows) {
    return SideSums.of(features, side.attributes().width(), rows, i -> side.counts()[i]);
  }

  private int room(State state) {
    long limit = Math.min(options.maxRank(), Math.min(side.size(), side.columns()) - 1);
    return (int) Math.max(0, limit - state.posterior().rank());
  }

  private State grow(State state, int wanted, Columns<FactorColumns> columns) {
    int count = Math.min(wanted, room(state));
    if (count == 0) {
      return new State(
          state.posterior(),
          state.rowFeatures(),
          state.rotation(),
          new Search(0, -1, state.posterior().noiseVariance()));
    }
    Subspace found =
        Growth.search(
            state.posterior(),
            state.rotation(),
            side,
            count,
            1 + state.posterior().rank(),
            columns);
    int added = found.singularValues().length;
    return append(state, found, added, added == wanted ? state.posterior().rank() + added : -1);
  }

  private State probe(State state, Columns<FactorColumns> columns) {
    Subspace found =
        Growth.search(
            state.posterior(), state.rotation(), side, PROBED, -state.search().age(), columns);
    return append(state, found, Math.min(room(state), Growth.outstanding(found)), -1);
  }

  private static State append(State state, Subspace found, int count, int watchedRank) {
    Search search = new Search(0, watchedRank, state.posterior().noiseVariance());
    if (count == 0) {
      return new State(state.posterior(), state.rowFeatures(), state.rotation(), search);
    }
    FactorPosterior grown = Growth.append(state.posterior(), found.vectors(), count);
    Matrix rotation = state.rotation();
    Matrix widened =
        new Matrix(
            rotation.rows(),
            grown.width(),
            Arrays.copyOf(rotation.data(), rotation.rows() * grown.width()));
    return new State(grown, state.rowFeatures(), widened, search);
  }

  @Override
  public Posterior posterior(State state, double heldOutVariance) {
    return state.posterior();
  }

  @Override
  public Export<FactorColumns> export() {
    return (block, state) -> state.export(block.attributes().width());
  }
}
