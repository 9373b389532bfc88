package org.sparkbmc.io.text;

import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import org.apache.spark.SparkContext;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.spark.Fn;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.spark.Shards;
import org.sparkbmc.engine.spark.Shared;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.ReadOptions;

/**
 * Parses text files on the executors, in splits, and reports the first bad line with its number.
 *
 * @param preamble the title and header records; they are skipped wherever a file starts with them
 */
public record Scan(
    Storage storage,
    List<TextFile> files,
    String delimiter,
    List<List<String>> preamble,
    ReadOptions options) {
  private static final long SMALLEST_SPLIT = 2 << 20;
  private static final long LARGEST_SPLIT = 32 << 20;

  /** Takes one split's records. */
  public interface Parser<T> {
    /** Takes a record, or throws {@link BadLine} and takes nothing of it. */
    void accept(Records record);

    T result();
  }

  /** The parsed splits, cached, and how many records each of them took. */
  public record Result<T>(Shards<T> parts, long[] records, long skipped) {
    /** The number of records before each split. */
    public long[] offsets() {
      long[] offsets = new long[records.length];
      for (int p = 1; p < offsets.length; p++) {
        offsets[p] = offsets[p - 1] + records[p - 1];
      }
      return offsets;
    }

    public long total() {
      return Arrays.stream(records).sum();
    }
  }

  private record Split(TextFile file, long from, long to) implements Serializable {}

  private record Log(
      long lines,
      long records,
      long bad,
      long firstBadLine,
      String problem,
      boolean fatal,
      boolean spansLines,
      boolean legacy)
      implements Serializable {}

  private record Parsed<T>(T content, Log log) implements Serializable {}

  private record Job<T>(
      Storage storage,
      String delimiter,
      List<List<String>> preamble,
      ReadOptions options,
      Fn<TextFile, Parser<T>> parsers)
      implements Serializable {}

  /** The cached result belongs to the scope. */
  public <T> Result<T> run(
      SparkContext spark, Fn<TextFile, Parser<T>> parsers, Scope scope, Observer observer)
      throws IOException {
    long bytes = files.stream().mapToLong(TextFile::length).sum();
    List<Split> splits =
        splits(
            Math.max(
                SMALLEST_SPLIT, Math.min(LARGEST_SPLIT, bytes / spark.defaultParallelism() + 1)));
    Shared<Job<T>> job =
        new Shared<>(spark, new Job<>(storage, delimiter, preamble, options, parsers));
    Shards<Parsed<T>> parsed = scope.own(parse(spark, splits, job));
    List<Log> logs = parsed.map(Parsed::log).collect("read the input");
    if (splits.size() > files.size() && logs.stream().anyMatch(Log::spansLines)) {
      // A split may have begun inside quotes, so each file is read again in one piece.
      parsed.close();
      splits = splits(Long.MAX_VALUE);
      parsed = scope.own(parse(spark, splits, job));
      logs = parsed.map(Parsed::log).collect("read the input");
    }
    return new Result<>(
        parsed.map(Parsed::content),
        logs.stream().mapToLong(Log::records).toArray(),
        report(splits, logs, observer));
  }

  private static <T> Shards<Parsed<T>> parse(
      SparkContext spark, List<Split> splits, Shared<Job<T>> job) {
    return Shards.of(spark, splits).map(split -> parse(split, job.get())).cache("input");
  }

  private List<Split> splits(long size) throws IOException {
    List<Split> splits = new ArrayList<>();
    for (TextFile file : files) {
      long count =
          file.length() > size && file.isSplittable(storage)
              ? (file.length() + size - 1) / size
              : 1;
      for (long s = 0; s < count; s++) {
        splits.add(
            new Split(
                file,
                file.length() / count * s,
                s == count - 1 ? Long.MAX_VALUE : file.length() / count * (s + 1)));
      }
    }
    return splits;
  }

  private long report(List<Split> splits, List<Log> logs, Observer observer) {
    long before = 0;
    long skipped = 0;
    String example = "";
    for (int s = 0; s < splits.size(); s++) {
      Log log = logs.get(s);
      before = splits.get(s).from() == 0 ? 0 : before;
      String place =
          splits.get(s).file().name()
              + ", line "
              + (before + log.firstBadLine())
              + ": "
              + log.problem();
      if (log.fatal()) {
        throw new InputException(place);
      }
      example = skipped == 0 ? place : example;
      skipped += log.bad();
      before += log.lines();
    }
    IntStream.range(0, logs.size())
        .filter(s -> logs.get(s).legacy())
        .findFirst()
        .ifPresent(
            s ->
                observer.warn(
                    splits.get(s).file().name()
                        + " has text that is not UTF-8, which was read as Windows-1252; --encoding"
                        + " names another encoding"));
    if (skipped > 0) {
      observer.warn(
          String.format(
              Locale.ROOT,
              "skipped %,d bad line%s; the first is %s",
              skipped,
              skipped == 1 ? "" : "s",
              example));
    }
    return skipped;
  }

  private static <T> Parsed<T> parse(Split split, Job<T> job) {
    Parser<T> parser = job.parsers().apply(split.file());
    try (InputStream in =
        split.from() == 0
            ? split.file().open(job.storage())
            : split.file().openAt(job.storage(), split.from() - 1)) {
      Log log = new Cursor(new Records(in, job.delimiter()), job).read(split, parser);
      return new Parsed<>(parser.result(), log);
    } catch (IOException e) {
      throw new InputException("cannot read " + split.file().name() + ": " + e.getMessage(), e);
    }
  }

  /** Walks one split. A line belongs to the split in which it starts. */
  private static final class Cursor {
    private final Records records;
    private final Job<?> job;
    private long taken;
    private long bad;
    private long firstBadLine;
    private String problem = "";
    private int preambleSeen;

    Cursor(Records records, Job<?> job) {
      this.records = records;
      this.job = job;
    }

    Log read(Split split, Parser<?> parser) throws IOException {
      boolean atStart = split.from() == 0;
      long origin = split.from() - 1;
      if (atStart) {
        origin = split.to() == Long.MAX_VALUE ? 0 : split.file().markLength(job.storage());
        for (int line = 0; line < job.options().skipLines(); line++) {
          records.skipLine();
        }
      } else {
        records.skipLine();
        preambleSeen = job.preamble().size();
      }
      int partial = atStart ? 0 : 1;
      boolean fatal = false;
      try {
        while (!fatal && origin + records.bytesRead() < split.to() && records.next()) {
          fatal = !take(parser) && job.options().badLines() == ReadOptions.BadLines.FAIL;
        }
      } catch (BadLine limit) {
        return new Log(
            0,
            0,
            1,
            records.line() - partial,
            String.valueOf(limit.getMessage()),
            true,
            records.spansLines(),
            false);
      }
      return new Log(
          records.linesRead() - partial,
          taken,
          bad,
          firstBadLine - partial,
          problem,
          fatal,
          records.spansLines(),
          records.usedLegacyEncoding());
    }

    private boolean take(Parser<?> parser) {
      if (records.size() == 1 && records.isEmpty()) {
        return true;
      }
      if (taken == 0
          && preambleSeen < job.preamble().size()
          && job.preamble().contains(records.all())) {
        preambleSeen++;
        return true;
      }
      try {
        if (!records.flaw().isEmpty()) {
          throw new BadLine(records.flaw());
        }
        parser.accept(records);
        taken++;
      } catch (BadLine e) {
        if (records.isMarked() || records.isEmpty()) {
          return true;
        }
        if (bad++ == 0) {
          firstBadLine = records.line();
          problem = e.getMessage() + ", in " + records.excerpt();
        }
        return false;
      }
      return true;
    }
  }
}
