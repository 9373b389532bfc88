package org.sparkbmc.engine.store;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.FitException;

/**
 * The folder that holds a saved model's files, as it was at one moment.
 *
 * <p>On a file system that is the path that the user named. An object store cannot rename a folder
 * at once, so there each save adds a folder {@code version-N} and marks it last. Readers take the
 * highest that is marked, and the one before stays for those that have already begun.
 *
 * @param saved when the manifest was written, or -1 if there is none
 */
public record ModelFolder(Storage storage, Path path, long saved) implements Serializable {
  /** The file by which a folder is known as a model. */
  public static final String MANIFEST = "model.json";

  /** Spark's pipelines look for a stage's class here, whatever its version. */
  private static final String METADATA = "metadata/part-00000";

  private static final String VERSION = "version-";
  private static final int READS = 3;

  /** Finds the newest whole model at the path that a user named. */
  public static ModelFolder of(Storage storage, Path target) throws IOException {
    Path previous = target.isRoot() ? target : Replacement.previous(target);
    // A crash can fall between the two renames of a replacement.
    Path root = !storage.exists(target) && storage.exists(previous) ? previous : target;
    Path path = newestWhole(storage, root).orElse(root);
    return new ModelFolder(storage, path, savedAt(storage, path));
  }

  /**
   * Reads a model, and starts again if that fails because it was replaced meanwhile. The reader
   * must call {@link #requireUnchanged} after its last file.
   */
  public static <T> T read(Storage storage, Path target, Function<ModelFolder, T> reader)
      throws IOException {
    ModelFolder folder = of(storage, target);
    for (int attempt = 1; ; attempt++) {
      try {
        return reader.apply(folder);
      } catch (Exception e) {
        ModelFolder now = of(storage, target);
        if (attempt == READS || now.equals(folder)) {
          throw e;
        }
        folder = now;
      }
    }
  }

  /** Fails if the files that were just read may be those of another model. */
  public void requireUnchanged() {
    try {
      if (savedAt(storage, path) != saved) {
        throw new FitException(
            "the model at "
                + Storage.display(path)
                + " was replaced or removed after it was opened; load it again");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static long savedAt(Storage storage, Path folder) throws IOException {
    try {
      return storage
          .fileSystem(folder)
          .getFileStatus(new Path(folder, MANIFEST))
          .getModificationTime();
    } catch (FileNotFoundException e) {
      return -1;
    }
  }

  static boolean isModel(Storage storage, Path folder) throws IOException {
    return storage.exists(new Path(folder, MANIFEST));
  }

  /** Whether a folder holds only what a first save left when it was killed. */
  static boolean isAbandoned(Storage storage, Path target) throws IOException {
    return Storage.isObjectStore(target)
        && storage.exists(new Path(target, Staged.MARKER))
        && storage.list(target).size() == versions(storage, target).size() + 1
        && newestWhole(storage, target).isEmpty();
  }

  static void addVersion(Storage storage, Path finished, Path target) throws IOException {
    Optional<Path> before = newestWhole(storage, target);
    List<Path> versions = versions(storage, target);
    long number =
        versions.isEmpty()
            ? 1
            : Long.parseLong(versions.get(0).getName().substring(VERSION.length())) + 1;
    Path version = new Path(target, String.format(Locale.ROOT, "%s%09d", VERSION, number));
    storage.touch(new Path(target, Staged.MARKER));
    storage.rename(finished, version);
    storage.touch(new Path(version, Staged.MARKER));
    Set<String> kept =
        Set.of(Staged.MARKER, "metadata", version.getName(), before.map(Path::getName).orElse(""));
    // A model that was saved without versions must fail its readers before it loses a part.
    storage.delete(new Path(target, MANIFEST));
    storage.deleteAllBut(target, kept::contains);
    if (storage.exists(new Path(version, METADATA))) {
      try (InputStream in = storage.open(new Path(version, METADATA))) {
        byte[] metadata = in.readAllBytes();
        storage.write(new Path(target, METADATA), out -> out.write(metadata));
      }
    }
  }

  private static Optional<Path> newestWhole(Storage storage, Path target) throws IOException {
    for (Path version : versions(storage, target)) {
      if (storage.exists(new Path(version, Staged.MARKER))) {
        return Optional.of(version);
      }
    }
    return Optional.empty();
  }

  /** Newest first. */
  private static List<Path> versions(Storage storage, Path target) throws IOException {
    return storage.list(target).stream()
        .map(FileStatus::getPath)
        .filter(path -> path.getName().matches(VERSION + "\\d{9}"))
        .sorted(Comparator.comparing(Path::getName).reversed())
        .toList();
  }
}
