package org.sparkbmc.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.sparkbmc.engine.data.Chunk;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.io.MatrixFile;
import org.sparkbmc.io.MatrixReader;
import org.sparkbmc.io.ReadOptions;
import picocli.CommandLine.Option;

/** Options that override what the readers detect. */
final class InputOptions {
  @Option(
      names = "--layout",
      order = 500,
      paramLabel = "entries|grid",
      description = "One observation a line, or the matrix itself (default: detect).")
  private ReadOptions.Layout layout = ReadOptions.Layout.AUTO;

  @Option(
      names = "--delimiter",
      order = 501,
      paramLabel = "TEXT",
      description = "One or two characters, or tab, comma, semicolon, pipe or space.")
  private String delimiter = "";

  @Option(
      names = "--header",
      order = 502,
      paramLabel = "yes|no",
      arity = "0..1",
      fallbackValue = "yes",
      description = "Whether the first line names the fields.")
  private ReadOptions.Presence header = ReadOptions.Presence.AUTO;

  @Option(
      names = "--row-labels",
      order = 503,
      paramLabel = "yes|no",
      arity = "0..1",
      fallbackValue = "yes",
      description = "Whether each line of a grid starts with a label.")
  private ReadOptions.Presence rowLabels = ReadOptions.Presence.AUTO;

  @Option(
      names = "--row-field",
      order = 504,
      paramLabel = "FIELD",
      description = "The field of the row id: a name, or a position from 1.")
  private String rowField = "";

  @Option(
      names = "--column-field",
      order = 505,
      paramLabel = "FIELD",
      description = "The field of the column id.")
  private String columnField = "";

  @Option(
      names = "--value-field",
      order = 506,
      paramLabel = "FIELD",
      description = "The field of the value.")
  private String valueField = "";

  @Option(
      names = "--missing",
      order = 507,
      paramLabel = "TEXT",
      description = "Another spelling of a gap, such as 99; may be repeated.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--decimal",
      order = 508,
      paramLabel = "point|comma",
      description = "The decimal mark.")
  private ReadOptions.Decimal decimal = ReadOptions.Decimal.AUTO;

  @Option(
      names = "--encoding",
      order = 509,
      paramLabel = "NAME",
      description = "The text's encoding, such as Shift_JIS.")
  private String encoding = "";

  @Option(
      names = "--skip-lines",
      order = 510,
      paramLabel = "N",
      description = "Lines to skip at the top of each file.")
  private int skipLines;

  @Option(
      names = "--skip-bad-lines",
      order = 511,
      description = "Count the lines that cannot be read, and go on.")
  private boolean skipBadLines;

  @Option(
      names = "--duplicates",
      order = 512,
      paramLabel = "mean|last|error",
      description = "What to do with a cell given twice (default: mean).")
  private Duplicates duplicates = Duplicates.MEAN;

  Duplicates duplicates() {
    return duplicates;
  }

  ReadOptions options() {
    return new ReadOptions(
        layout,
        delimiter,
        encoding,
        decimal,
        header,
        rowLabels,
        skipLines,
        rowField,
        columnField,
        valueField,
        List.copyOf(missing),
        skipBadLines ? ReadOptions.BadLines.SKIP : ReadOptions.BadLines.FAIL);
  }

  /** Reads cells with values, for a model that exists. */
  Shards<Chunk> moreCells(Job job, String name) throws IOException {
    return MatrixReader.read(job.source(name, options()), MatrixReader.Purpose.MORE_CELLS)
        .cells(MatrixFile.Naming.LABELS)
        .map(Chunk::withoutGaps);
  }
}
