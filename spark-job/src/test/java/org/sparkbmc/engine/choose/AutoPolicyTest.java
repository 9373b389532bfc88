package org.sparkbmc.engine.choose;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Orientation;
import org.sparkbmc.engine.family.Families;
import org.sparkbmc.engine.family.Shape;
import org.sparkbmc.engine.plan.Centring;
import org.sparkbmc.engine.plan.Options;
import org.sparkbmc.engine.plan.Plan;
import org.sparkbmc.solver.prior.Prior;

/** One test for each rule, under its number. */
class AutoPolicyTest {
  private static final Shape SMALL = new Shape(100, 1000, 50_000, 1000 * 125e3);
  private final Plan plan = Plan.DEFAULT;

  private static List<String> runs(AutoPolicy policy, AutoPolicy.Evidence evidence) {
    return policy.shortlist(evidence).candidates().stream()
        .map(run -> run.solver() + " " + Names.of(run.centring()))
        .toList();
  }

  private static List<String> runs(Plan plan, AutoPolicy.Evidence evidence) {
    return runs(new AutoPolicy(plan, Optional.empty(), false), evidence);
  }

  private static AutoPolicy.Evidence evidence(Shape shape, long heldOut) {
    return new AutoPolicy.Evidence(
        shape, Orientation.TRANSPOSED, heldOut, family -> true, centring -> 1);
  }

  @Test
  void rule1OptionsNameOrCallForAFamily() {
    assertThat(runs(plan.with(Families.SOLVER, "exact"), evidence(SMALL, 9)))
        .containsExactly("exact none");
    Plan smooth = plan.with(Options.PRIOR, Prior.LAPLACIAN);
    assertThat(runs(smooth, evidence(SMALL, 9))).containsExactly("gamp none");
    assertThat(runs(smooth.with(Options.COMPONENTS, 2), evidence(SMALL, 9)))
        .containsExactly("exact none");
  }

  @Test
  void rule2AWarmStartKeepsItsFamilyAndCentring() {
    Optional<Candidate> earlier = Optional.of(new Candidate("gamp", Centring.BOTH));
    assertThat(runs(new AutoPolicy(plan, earlier, false), evidence(SMALL, 9)))
        .containsExactly("gamp both");
    assertThatThrownBy(new AutoPolicy(plan.with(Families.SOLVER, "exact"), earlier, false)::demand)
        .hasMessageContaining("cannot start exact");
  }

  @Test
  void rule3AFamilyMustHonourTheOtherOptions() {
    assertThatThrownBy(
            () ->
                AutoPolicy.validate(
                    plan.with(Families.SOLVER, "lowrank").with(Options.PRIOR, Prior.LAPLACIAN)))
        .hasMessageContaining("the prior laplacian needs the solver gamp or exact");
    assertThatThrownBy(
            new AutoPolicy(plan.with(Families.SOLVER, "gamp"), Optional.empty(), true)::demand)
        .hasMessageContaining("side information needs the solver lowrank");
    assertThat(runs(new AutoPolicy(plan, Optional.empty(), true), evidence(SMALL, 9)))
        .containsExactly("lowrank mean");
  }

  @Test
  void rule4WithoutHeldOutCellsTheFirstFamilyRuns() {
    assertThat(runs(plan, evidence(SMALL, 0))).containsExactly("lowrank mean");
  }

  @Test
  void rule5OthersJoinIfTheySuitAreCheapAndFit() {
    assertThat(runs(plan, evidence(SMALL, 9)))
        .containsExactly("lowrank mean", "gamp none", "exact none");
    assertThat(runs(plan, evidence(new Shape(1000, 1000, 50_000, 1e8), 9)))
        .as("sparse")
        .containsExactly("lowrank mean");
    assertThat(runs(plan, evidence(new Shape(50, 100_000, 200_000, 1e6), 9)))
        .as("sparse, with few rows")
        .hasSize(3);
    assertThat(runs(plan, evidence(new Shape(1000, 1000, 500_000, 1.25e11), 9)))
        .as("long columns")
        .containsExactly("lowrank mean", "gamp none");
    assertThat(
            runs(
                plan,
                new AutoPolicy.Evidence(
                    SMALL, Orientation.AS_GIVEN, 9, family -> false, centring -> 1)))
        .as("no memory")
        .containsExactly("lowrank mean");
  }

  @Test
  void rule6ANamedCentringIsInTheUsersTerms() {
    assertThat(runs(plan.with(Options.CENTRING, Centring.ROWS), evidence(SMALL, 9)))
        .containsExactly("lowrank mean", "gamp columns", "exact columns");
  }

  @Test
  void rule7WithoutHeldOutCellsThereIsOneCentring() {
    Plan exact = plan.with(Families.SOLVER, "exact");
    assertThat(runs(exact, evidence(SMALL, 0))).containsExactly("exact rows");
    assertThat(runs(exact.with(Options.HOLDOUT, 0.0), evidence(SMALL, 0)))
        .containsExactly("exact none");
  }

  @ParameterizedTest
  @CsvSource({"0.5, 0.4, both rows none", "0.5, 0.499, rows none", "0.995, 0.5, both none"})
  void rule8ACentringMustBeatTheSimplerOnes(double rows, double both, String expected) {
    Map<Centring, Double> losses =
        Map.of(Centring.NONE, 1.0, Centring.ROWS, rows, Centring.BOTH, both);
    List<String> runs =
        runs(
            plan.with(Families.SOLVER, "gamp"),
            new AutoPolicy.Evidence(SMALL, Orientation.AS_GIVEN, 9, family -> true, losses::get));
    assertThat(String.join(" ", runs).replace("gamp ", "")).isEqualTo(expected);
  }
}
