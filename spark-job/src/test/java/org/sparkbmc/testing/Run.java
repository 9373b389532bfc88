package org.sparkbmc.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import org.sparkbmc.cli.Main;

/** A finished command. */
public record Run(int status, String out, String err) {
  /** Runs a command in this JVM, on its SparkContext. */
  public static Run of(Object... arguments) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int status =
        Main.run(
            Arrays.stream(arguments).map(String::valueOf).toArray(String[]::new),
            new PrintStream(out, true, UTF_8),
            new PrintStream(err, true, UTF_8));
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }

  public Run succeeded() {
    assertThat(status).as(err).isZero();
    return this;
  }

  /** The one JSON object on standard output of a command that succeeded. */
  public JsonNode summary() {
    assertThat(succeeded().out.lines()).hasSize(1);
    try {
      return new ObjectMapper().readTree(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public double number(String key) {
    return summary().required(key).asDouble();
  }

  /** Asserts exit status 2 with a message that holds the given parts, and no stack trace. */
  public void refused(String... parts) {
    assertThat(status).as(err).isEqualTo(2);
    assertThat(err).contains(parts).doesNotContain("\tat ");
    assertThat(out).isEmpty();
  }
}
