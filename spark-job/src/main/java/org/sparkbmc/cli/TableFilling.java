package org.sparkbmc.cli;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.CompletedMatrix.Content;
import org.sparkbmc.io.Output;
import org.sparkbmc.io.table.TableSheets;
import org.sparkbmc.report.TableSections;
import org.sparkbmc.table.Fills;
import org.sparkbmc.table.Imputation;
import org.sparkbmc.table.Request;
import org.sparkbmc.table.Sample;
import org.sparkbmc.table.TableModel;

/** Writes a table's fills, or its imputations if there are any, and their uncertainty. */
final class TableFilling implements Filling {
  private final CompleteRequest request;
  private final TableInput input;
  private final TableModel model;
  private final Supplier<Sample> sample;
  private final Wishes wishes;
  private final Shards<Fills> fills;

  /** An end of the intervals. */
  enum End {
    LOWER,
    UPPER
  }

  /** What to write beyond plain fills. */
  record Wishes(Request answers, Map<End, Output> ends, List<Imputation> draws) {}

  /** {@code sample} gives rows of the input for the report. */
  TableFilling(
      CompleteRequest request,
      TableInput input,
      TableModel model,
      Supplier<Sample> sample,
      Wishes wishes) {
    this.request = request;
    this.input = input;
    this.model = model;
    this.sample = sample;
    this.wishes = wishes;
    Scope scope = request.job().scope();
    fills = model.fill(input.table(), wishes.answers(), scope);
    if (!request.stddevOutput().isEmpty() || !wishes.ends().isEmpty()) {
      scope.own(fills.cache("fills"));
    }
  }

  @Override
  public void write(Content content, Output output) throws IOException {
    TableSheets sheets = new TableSheets(input.file());
    if (content == Content.STDDEV) {
      double[] usual = model.usualUncertainty();
      output.write(sheets.sheet(input.fields(), fills.map(all -> all.stddevsOr(usual)), content));
      return;
    }
    Scope scope = request.job().scope();
    output.write(
        wishes.draws().isEmpty()
            ? sheets.sheet(input.fields(), fills.map(Fills::values), content)
            : sheets.imputations(
                input.fields(),
                wishes.draws().stream().map(draw -> draw.draw(input.table(), scope)).toList()));
    for (Map.Entry<End, Output> end : wishes.ends().entrySet()) {
      Shards<double[]> values =
          fills.map(end.getKey() == End.LOWER ? Fills::lowers : Fills::uppers);
      end.getValue().write(sheets.sheet(input.fields(), values, content));
    }
  }

  @Override
  public void report(Path page) throws IOException {
    request.job().sections().addAll(TableSections.of(model, sample.get()));
    FitOptions.writeReport(request.job(), page, request.input());
  }
}
