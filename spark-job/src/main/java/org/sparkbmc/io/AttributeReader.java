package org.sparkbmc.io;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.data.Attributes;
import org.sparkbmc.engine.data.Frames;
import org.sparkbmc.io.text.BadLine;
import org.sparkbmc.io.text.Csv;
import org.sparkbmc.io.text.Numbers;
import org.sparkbmc.io.text.Records;
import org.sparkbmc.io.text.Sample;
import org.sparkbmc.io.text.Scan;

/** Reads side information: an id, and then any number of numeric or categorical fields. */
public final class AttributeReader {
  private AttributeReader() {}

  public static Attributes read(Source source) throws IOException {
    if (source.format() == Source.Format.PARQUET || source.format() == Source.Format.ORC) {
      return Frames.attributes(MatrixReader.frame(source), source.name(), source.scope());
    }
    if (source.format() != Source.Format.DELIMITED) {
      throw new InputException(
          source.name() + ": side information must be delimited text, Parquet or ORC");
    }
    Sample sample = Sample.of(source.storage(), source.first(), source.options());
    Sniffer sniffer = new Sniffer(sample, source.options(), source.name());
    List<String> header =
        sniffer.hasWordHeader()
                || Fields.isLabel(sniffer.names().get(0))
                || Fields.recognise(sniffer.names(), 1) == 0
            ? sniffer.names()
            : List.of();
    int width = sniffer.width();
    Numbers numbers = sniffer.numbers(f -> f > 0);
    Scan.Result<List<String[]>> result =
        source.scan(
            sample.delimiter(), sniffer.preamble(header), file -> new Parser(width, numbers));
    Attributes attributes = Attributes.encode(result.parts(), width - 1, source.name());
    source.understood(
        sample.delimiterName()
            + "-separated side information with "
            + attributes.width()
            + " usable attributes",
        result.total());
    return attributes;
  }

  private static final class Parser implements Scan.Parser<List<String[]>> {
    private final List<String[]> records = new ArrayList<>();
    private final int width;
    private final Numbers numbers;

    Parser(int width, Numbers numbers) {
      this.width = width;
      this.numbers = numbers;
    }

    @Override
    public void accept(Records record) {
      if (record.size() != width || record.isEmpty(0)) {
        throw new BadLine("expected an id and " + (width - 1) + " attributes");
      }
      records.add(
          IntStream.range(0, width)
              .mapToObj(f -> f == 0 ? Csv.unguard(record.get(0)) : attribute(record.get(f)))
              .toArray(String[]::new));
    }

    private String attribute(String text) {
      return numbers.isGap(text)
          ? ""
          : text.indexOf(',') >= 0 && Numbers.isNumber(text)
              ? Csv.number(numbers.read(text))
              : text;
    }

    @Override
    public List<String[]> result() {
      return records;
    }
  }
}
