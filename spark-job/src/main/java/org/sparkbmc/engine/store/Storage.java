package org.sparkbmc.engine.store;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSError;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.SparkContext;
import org.apache.spark.TaskContext;
import org.jspecify.annotations.Nullable;
import org.sparkbmc.FitException;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.spark.Shards;

/** Hadoop's file systems, usable in tasks. Local files get no checksum files beside them. */
public final class Storage implements Serializable {
  private static final long serialVersionUID = 1L;
  private static final String ATTEMPT = "_attempt-";

  // Hadoop's own serialised form compresses each property by itself, which takes far longer.
  private final HashMap<String, String> properties = new HashMap<>();
  private transient @Nullable Configuration configuration;

  /** Writes a file. */
  public interface Content extends Serializable {
    void writeTo(OutputStream out) throws IOException;
  }

  /** Writes one shard to a path and returns what the driver should know of it. */
  public interface PartWriter<T, R> extends Serializable {
    R write(T shard, Path path) throws IOException;
  }

  private record Attempt<R>(String name, R result) implements Serializable {}

  public Storage(Configuration base) {
    base.forEach(property -> properties.put(property.getKey(), property.getValue()));
    properties.put("fs.file.impl", RawLocalFileSystem.class.getName());
    properties.put("fs.file.impl.disable.cache", "true");
  }

  public static Storage of(SparkContext spark) {
    return new Storage(spark.hadoopConfiguration());
  }

  public synchronized Configuration configuration() {
    if (configuration == null) {
      configuration = new Configuration(false);
      properties.forEach(configuration::set);
    }
    return configuration;
  }

  public FileSystem fileSystem(Path path) throws IOException {
    return path.getFileSystem(configuration());
  }

  /** Resolves what a user typed to an absolute path. */
  public Path resolve(String typed) {
    try {
      Path path =
          typed.contains(":") && !typed.matches("[a-zA-Z][\\w+.-]*:/.*") && !typed.startsWith("/")
              ? new Path(null, null, "./" + typed)
              : new Path(typed);
      return fileSystem(path).makeQualified(path);
    } catch (IOException | IllegalArgumentException e) {
      throw new InputException("cannot use the path '" + typed + "': " + e.getMessage(), e);
    }
  }

  /** A path as users write it. */
  public static String display(Path path) {
    return "file".equals(path.toUri().getScheme()) ? path.toUri().getPath() : path.toString();
  }

  public boolean exists(Path path) throws IOException {
    return fileSystem(path).exists(path);
  }

  public FSDataInputStream open(Path path) throws IOException {
    return fileSystem(path).open(path);
  }

  /** The folder's entries by name; none if it does not exist. */
  public List<FileStatus> list(Path folder) throws IOException {
    return exists(folder)
        ? Arrays.stream(fileSystem(folder).listStatus(folder))
            .sorted(Comparator.comparing(s -> s.getPath().getName()))
            .toList()
        : List.of();
  }

  public void write(Path path, Content content) throws IOException {
    try (OutputStream out =
        new BufferedOutputStream(fileSystem(path).create(path, true), 1 << 16)) {
      content.writeTo(out);
    } catch (FSError e) {
      throw new FitException("cannot write " + display(path) + ": " + e.getMessage(), e);
    }
  }

  public void delete(Path path) throws IOException {
    fileSystem(path).delete(path, true);
  }

  public void rename(Path from, Path to) throws IOException {
    if (!fileSystem(from).rename(from, to)) {
      throw new IOException("cannot rename " + display(from) + " to " + display(to));
    }
  }

  public static Path part(Path folder, int index, String suffix) {
    return new Path(folder, String.format(Locale.ROOT, "part-%05d%s", index, suffix));
  }

  /**
   * Writes one file for each shard, on the executors. Each attempt of a task has a file of its own,
   * and the driver names the one that Spark accepted, so a retry never damages a part.
   */
  public <T, R> List<R> writeParts(
      Shards<T> shards, Path folder, String suffix, PartWriter<T, R> writer) throws IOException {
    fileSystem(folder).mkdirs(folder);
    List<Attempt<R>> attempts =
        shards
            .map(
                shard -> {
                  String name = ATTEMPT + TaskContext.get().taskAttemptId();
                  try {
                    return new Attempt<>(name, writer.write(shard, new Path(folder, name)));
                  } catch (IOException e) {
                    throw new UncheckedIOException(e);
                  }
                })
            .collect("write " + folder.getName());
    for (int index = 0; index < attempts.size(); index++) {
      Path written = new Path(folder, attempts.get(index).name());
      if (!exists(written)) {
        throw new FitException(
            "the driver cannot see what the executors wrote to "
                + display(folder)
                + "; on a cluster, use a file system that they share");
      }
      rename(written, part(folder, index, suffix));
    }
    for (FileStatus left : list(folder)) {
      if (left.getPath().getName().startsWith(ATTEMPT)) {
        delete(left.getPath());
      }
    }
    return attempts.stream().map(Attempt::result).toList();
  }
}
