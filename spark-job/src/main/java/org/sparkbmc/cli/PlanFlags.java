package org.sparkbmc.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.commons.lang3.StringUtils;
import org.sparkbmc.engine.plan.Option;
import org.sparkbmc.engine.plan.Plan;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** Options as flags of a command. A command has them once one of its mixins extends this class. */
abstract class PlanFlags {
  private final List<Option<?>> options;
  private final Map<Option<?>, OptionSpec> flags = new LinkedHashMap<>();

  PlanFlags(List<Option<?>> options) {
    this.options = options.stream().filter(option -> option.has(Option.Use.FLAG)).toList();
  }

  /** Adds the flags of every such mixin to its command. */
  static void install(CommandSpec command) {
    for (CommandSpec mixin : command.mixins().values()) {
      if (mixin.userObject() instanceof PlanFlags own) {
        for (Option<?> option : own.options) {
          own.flags.put(option, flag(option, 100 + own.flags.size()));
          command.addOption(own.flags.get(option));
        }
      }
    }
  }

  private static <T> OptionSpec flag(Option<T> option, int order) {
    OptionSpec.Builder flag = OptionSpec.builder(option.flag()).order(order);
    String help = option.help().replace("%", "%%");
    if (option.fallback() instanceof Boolean on) {
      return flag.type(boolean.class)
          .description((on ? "Turn off " + help : StringUtils.capitalize(help)) + ".")
          .build();
    }
    String fallback = option.spell(option.fallback());
    return flag.type(String.class)
        .paramLabel(option.domain().label())
        .description(
            StringUtils.capitalize(help)
                + (fallback.matches("|Infinity") ? "." : " (default: " + fallback + ")."))
        .build();
  }

  /** The options that the command line or the config file gave. It refuses a bad value. */
  Plan plan() {
    Plan plan = Plan.DEFAULT;
    for (Map.Entry<Option<?>, OptionSpec> flag : flags.entrySet()) {
      Option<?> option = flag.getKey();
      Object value = flag.getValue().getValue();
      if (value instanceof String text) {
        plan = plan.withText(option, text);
      } else if (Boolean.TRUE.equals(value)) {
        plan = plan.withText(option, String.valueOf(Boolean.FALSE.equals(option.fallback())));
      }
    }
    return plan;
  }
}
