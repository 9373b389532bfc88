package org.sparkbmc.io;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Locale;
import org.apache.spark.SparkContext;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Observer;
import org.sparkbmc.engine.spark.Fn;
import org.sparkbmc.engine.spark.Scope;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.text.Scan;
import org.sparkbmc.io.text.TextFile;

/** The files behind a path that a user gave, and the means to read them. */
public record Source(
    SparkContext spark,
    Storage storage,
    String name,
    List<TextFile> files,
    ReadOptions options,
    Scope scope,
    Observer observer) {
  /** The kinds of file, told apart by their first bytes. */
  enum Format {
    DELIMITED,
    MARKET,
    JSON,
    PARQUET,
    ORC
  }

  /** What is read stays cached until the scope is closed. */
  public static Source of(
      SparkContext spark, String name, ReadOptions options, Scope scope, Observer observer)
      throws IOException {
    Storage storage = Storage.of(spark);
    return new Source(
        spark,
        storage,
        name,
        TextFile.list(storage, name, options.encoding()),
        options,
        scope,
        observer);
  }

  InputException empty() {
    return new InputException("there are no observations in " + name);
  }

  TextFile first() {
    if (files.isEmpty()) {
      throw empty();
    }
    return files.get(0);
  }

  Format format() {
    try (InputStream raw = new BufferedInputStream(storage.open(first().path()))) {
      String magic = TextFile.peek(raw);
      if (magic.matches("(?s)(PAR1|ORC).*[\0-\b].*")) {
        return magic.startsWith("ORC") ? Format.ORC : Format.PARQUET;
      }
      try (InputStream in = first().open(storage)) {
        String head = TextFile.peek(in).stripLeading();
        if (head.startsWith("PK\3\4") || head.indexOf('\0') >= 0) {
          throw new InputException(
              first().name()
                  + " is not text, Parquet or ORC; export a spreadsheet as CSV, and unpack an"
                  + " archive first");
        }
        if (head.matches("(?s)\\[\\s*\\{\\s*\".*")) {
          throw new InputException(
              first().name() + " is one JSON array; write JSON Lines, with an object on each line");
        }
        return head.matches("(?is)%+MatrixMarket.*")
            ? Format.MARKET
            : head.matches("(?s)\\{\\s*\".*") ? Format.JSON : Format.DELIMITED;
      }
    } catch (IOException e) {
      throw unreadable(e);
    }
  }

  InputException unreadable(Exception cause) {
    return new InputException(
        "cannot read "
            + name
            + ": "
            + String.valueOf(cause.getMessage()).lines().findFirst().orElse(""),
        cause);
  }

  <T> Scan.Result<T> scan(
      String delimiter, List<List<String>> preamble, Fn<TextFile, Scan.Parser<T>> parsers)
      throws IOException {
    return new Scan(storage, files, delimiter, preamble, options)
        .run(spark, parsers, scope, observer);
  }

  /** Prints the one line on how the input was understood. */
  void understood(String form, long records) {
    observer.note(
        String.format(
            Locale.ROOT,
            "read %s%s as %s; %,d records",
            name,
            files.size() > 1 ? " (" + files.size() + " files)" : "",
            form,
            records));
  }
}
