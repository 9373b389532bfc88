package org.sparkbmc.cli;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.io.ReadOptions;
import org.sparkbmc.io.SparkFormat;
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
      paramLabel = "[FIELDS=]TEXT",
      description = "Another spelling of a gap, such as 99 or glucose,insulin=0; may be repeated.")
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

  @Option(
      names = "--time-field",
      order = 513,
      paramLabel = "FIELD|none",
      description = "The field of the time (default: detect).")
  private String timeField = "";

  @Option(
      names = "--kind",
      order = 514,
      paramLabel = "FIELDS=KIND",
      description = "What fields hold: number, count, category, id, time or text; may be repeated.")
  private List<String> kinds = new ArrayList<>();

  @Option(
      names = "--date-order",
      order = 515,
      paramLabel = "dmy|mdy",
      description = "Whether the day or the month comes first in 01/02/2024.")
  private ReadOptions.DateOrder dateOrder = ReadOptions.DateOrder.AUTO;

  @Option(
      names = "--outliers",
      order = 516,
      paramLabel = "leave-out|keep",
      description = "Whether codes such as -999 and typing slips are fitted (default: leave-out).")
  private ReadOptions.Outliers outliers = ReadOptions.Outliers.LEAVE_OUT;

  @Option(
      names = "--sheet",
      order = 517,
      paramLabel = "NAME",
      description = "The sheet of a workbook, or the file in a zip archive.")
  private String sheet = "";

  @Option(
      names = "--input-format",
      order = 518,
      paramLabel = "NAME",
      description = "Read through this source of Spark's, such as delta or avro.")
  private String format = "";

  @Option(
      names = "--input-option",
      order = 519,
      paramLabel = "KEY=VALUE",
      description = "An option of Spark's reader; may be repeated.")
  private Map<String, String> formatOptions = new HashMap<>();

  Duplicates duplicates() {
    return duplicates;
  }

  ReadOptions options() {
    return options(ReadOptions.Precision.AS_TYPED);
  }

  ReadOptions options(ReadOptions.Precision precision) {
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
        timeField,
        List.copyOf(missing),
        List.copyOf(kinds),
        Map.of(),
        dateOrder,
        outliers,
        sheet,
        new SparkFormat(format, Map.copyOf(formatOptions)),
        skipBadLines ? ReadOptions.BadLines.SKIP : ReadOptions.BadLines.FAIL,
        precision);
  }
}
