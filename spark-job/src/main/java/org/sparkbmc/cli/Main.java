package org.sparkbmc.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.PrintStream;
import java.io.PrintWriter;
import java.util.stream.Stream;
import org.sparkbmc.FitException;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** The application's entry point. */
@Command(
    name = "bmc",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    usageHelpAutoWidth = true,
    abbreviateSynopsis = true,
    description = "Fills in the missing cells of a matrix, with error bars and nothing to tune.",
    subcommands = {
      CompleteCommand.class,
      FitCommand.class,
      PredictCommand.class,
      RecommendCommand.class,
      SimilarCommand.class,
      EvaluateCommand.class,
      InpaintCommand.class,
      GenerateCommand.class
    })
public final class Main {
  private Main() {}

  /**
   * Runs a command. Inside an existing Spark application it neither stops Spark nor exits the JVM,
   * and a failure is an exception.
   */
  public static void main(String[] arguments) {
    boolean guest = Session.isRunning();
    int status = run(arguments, System.out, System.err);
    if (status != 0 && guest) {
      throw new FitException(
          "bmc failed with status " + status + "; its standard error has the cause");
    }
    if (status != 0) {
      System.exit(status);
    }
  }

  /** Runs a command and returns its exit status. */
  public static int run(String[] arguments, PrintStream out, PrintStream err) {
    CommandLine line =
        new CommandLine(new Main())
            .setOut(new PrintWriter(out, true, UTF_8))
            .setErr(new PrintWriter(err, true, UTF_8))
            .setExpandAtFiles(false)
            .setOverwrittenOptionsAllowed(true);
    line.getSubcommands().values().forEach(command -> PlanFlags.install(command.getCommandSpec()));
    registerEnums(line);
    line.setParameterExceptionHandler((failure, unused) -> Failures.usage(failure, line.getErr()));
    try {
      ConfigFile.install(line, arguments);
    } catch (InputException e) {
      return Failures.report(e, line.getErr());
    }
    return line.execute(arguments);
  }

  /** Makes every option of an enum type take the spellings of {@link Names}. */
  private static void registerEnums(CommandLine line) {
    line.getSubcommands().values().stream()
        .flatMap(command -> command.getCommandSpec().options().stream())
        .flatMap(option -> Stream.of(option.auxiliaryTypes()))
        .filter(Class::isEnum)
        .distinct()
        .forEach(type -> register(line, type.asSubclass(Enum.class)));
  }

  private static <E extends Enum<?>> void register(CommandLine line, Class<E> type) {
    line.registerConverter(
        type,
        text -> {
          try {
            return Names.parse(type, text);
          } catch (InputException e) {
            throw new CommandLine.TypeConversionException(e.getMessage());
          }
        });
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"spark-bmc " + Main.class.getPackage().getImplementationVersion()};
    }
  }
}
