package org.sparkbmc.ml;

import java.util.List;
import org.apache.spark.ml.param.BooleanParam;
import org.apache.spark.ml.param.DoubleParam;
import org.apache.spark.ml.param.Param;
import org.apache.spark.ml.param.ParamValidators;
import org.apache.spark.ml.param.Params;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.data.Duplicates;
import org.sparkbmc.engine.model.TopN;

/** The params of a {@link MatrixCompletionModel}, which its estimator has too. */
public interface ModelParams extends Params {
  default Param<String> userCol() {
    return ParamFactory.text(this, "userCol", "the column of user ids: whole numbers or strings");
  }

  default String getUserCol() {
    return getOrDefault(userCol());
  }

  default Param<String> itemCol() {
    return ParamFactory.text(this, "itemCol", "the column of item ids: whole numbers or strings");
  }

  default String getItemCol() {
    return getOrDefault(itemCol());
  }

  default Param<String> predictionCol() {
    return ParamFactory.text(this, "predictionCol", "the column that transform adds");
  }

  default String getPredictionCol() {
    return getOrDefault(predictionCol());
  }

  default Param<String> stddevCol() {
    return ParamFactory.text(
        this, "stddevCol", "if set, a column for the standard deviation of a new observation");
  }

  default String getStddevCol() {
    return getOrDefault(stddevCol());
  }

  default Param<String> lowerCol() {
    return ParamFactory.text(this, "lowerCol", "if set, a column for the interval's lower bound");
  }

  default String getLowerCol() {
    return getOrDefault(lowerCol());
  }

  default Param<String> upperCol() {
    return ParamFactory.text(this, "upperCol", "if set, a column for the interval's upper bound");
  }

  default String getUpperCol() {
    return getOrDefault(upperCol());
  }

  default Param<String> knownCol() {
    return ParamFactory.text(
        this, "knownCol", "if set, a column that says whether both ids were seen in training");
  }

  default String getKnownCol() {
    return getOrDefault(knownCol());
  }

  default DoubleParam level() {
    return new DoubleParam(
        this,
        "level",
        "the share of new observations that an interval holds",
        ParamValidators.inRange(0, 1, false, false));
  }

  default double getLevel() {
    return (double) getOrDefault(level());
  }

  default Param<String> coldStartStrategy() {
    return ParamFactory.choice(
        this,
        "coldStartStrategy",
        "for an unknown id: predict from the prior, drop the row, or give NaN",
        List.of("prior", "drop", "nan"));
  }

  default String getColdStartStrategy() {
    return getOrDefault(coldStartStrategy());
  }

  default Param<String> ratingCol() {
    return ParamFactory.text(
        this, "ratingCol", "the column of values, of any numeric type; null and NaN are gaps");
  }

  default String getRatingCol() {
    return getOrDefault(ratingCol());
  }

  default Param<String> duplicates() {
    return ParamFactory.choice(
        this,
        "duplicates",
        "what to do with a cell that is given twice",
        Names.all(Duplicates.class));
  }

  default String getDuplicates() {
    return getOrDefault(duplicates());
  }

  default BooleanParam excludeObserved() {
    return new BooleanParam(
        this, "excludeObserved", "whether top-N lists leave out what was already observed");
  }

  default boolean getExcludeObserved() {
    return (boolean) getOrDefault(excludeObserved());
  }

  default Param<String> rankBy() {
    return ParamFactory.choice(
        this,
        "rankBy",
        "whether top-N lists rank by the prediction or by a bound of its interval",
        Names.all(TopN.Criterion.class));
  }

  default String getRankBy() {
    return getOrDefault(rankBy());
  }
}
