package org.sparkbmc.ml;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.Params;
import org.sparkbmc.engine.fit.Settings;
import scala.Function1;

/** Makes params. Spark compares them by owner and name, so each call may make a new one. */
final class ParamFactory {
  private ParamFactory() {}

  static Param<String> text(Params owner, String name, String doc) {
    return new Param<>(owner, name, doc);
  }

  static Param<String> choice(Params owner, String name, String doc, List<String> allowed) {
    return new Param<>(
        owner,
        name,
        doc + " (" + String.join(", ", allowed) + ")",
        (Function1<String, Object> & Serializable)
            value -> allowed.contains(value.toLowerCase(Locale.ROOT)));
  }

  static Function1<Object, Object> automaticOr(double low, double high) {
    return (Function1<Object, Object> & Serializable)
        value -> {
          double number = ((Number) value).doubleValue();
          return number == Settings.AUTOMATIC || (number >= low && number <= high);
        };
  }
}
