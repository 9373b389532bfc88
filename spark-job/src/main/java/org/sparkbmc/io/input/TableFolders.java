package org.sparkbmc.io.input;

import java.io.IOException;
import java.net.URI;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.hadoop.fs.Path;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.SparkFormat;
import org.sparkbmc.io.text.TextFile;

/** Folders in which a log says which files count. The others hold deleted or replaced rows. */
public final class TableFolders {
  /** How far above a path its table is looked for. */
  private static final int DEEPEST_PARTITION = 6;

  private TableFolders() {}

  /**
   * Spark's name for the folder's format, if it is such a table.
   *
   * @throws InputException if the path names only some of a table's files
   */
  public static Optional<String> format(Storage storage, String typed) throws IOException {
    Path path = storage.resolve(typed);
    Optional<String> own = isFolder(storage, path) ? format(storage, path) : Optional.empty();
    Path above = path.getParent();
    for (int level = 0; own.isEmpty() && above != null && level < DEEPEST_PARTITION; level++) {
      Optional<String> outer = formatIfVisible(storage, above);
      if (outer.isPresent() && !isOtherFile(path)) {
        throw new InputException(
            typed
                + " lies in a table of the format "
                + outer.get()
                + ", whose files may hold deleted rows; give the table's folder, "
                + Storage.display(above));
      }
      if (!above.getName().matches("data|.*[=*].*")) {
        break;
      }
      above = above.getParent();
    }
    return own;
  }

  /** Such a table has no text files of its own. */
  private static boolean isOtherFile(Path path) {
    return path.getName().matches("(?is).*\\.(csv|tsv|txt|xlsx)");
  }

  private static boolean isFolder(Storage storage, Path path) throws IOException {
    return storage.exists(path) && storage.fileSystem(path).getFileStatus(path).isDirectory();
  }

  /** A user may be allowed to read a folder and not those above it. */
  private static Optional<String> formatIfVisible(Storage storage, Path folder) {
    try {
      return format(storage, folder);
    } catch (IOException e) {
      return Optional.empty();
    }
  }

  private static Optional<String> format(Storage storage, Path folder) throws IOException {
    if (storage.exists(new Path(folder, "_delta_log"))) {
      return Optional.of("delta");
    }
    if (storage.exists(new Path(folder, ".hoodie"))) {
      return Optional.of("hudi");
    }
    return storage.list(new Path(folder, "metadata")).stream()
            .anyMatch(file -> file.getPath().getName().matches(".*\\.metadata\\.json(\\.gz)?"))
        ? Optional.of("iceberg")
        : Optional.empty();
  }

  /** Those of a folder's files that count: a stream's output has a log, and Hive's may need one. */
  public static List<TextFile> committed(Storage storage, String typed, List<TextFile> files)
      throws IOException {
    if (files.stream()
        .anyMatch(
            file ->
                file.path().getParent().getName().matches("(delete_)?delta_\\d{7,}_\\d{7,}.*"))) {
      throw new InputException(
          typed
              + " is a transactional Hive table, whose files may hold deleted rows; give it as"
              + " table:NAME");
    }
    Path path = storage.resolve(typed);
    if (!isFolder(storage, path) || !storage.exists(new Path(path, "_spark_metadata"))) {
      return files;
    }
    Set<String> logged =
        Arrays.stream(SparkFormat.session().read().text(path.toString()).inputFiles())
            .map(uri -> URI.create(uri).getPath())
            .collect(Collectors.toSet());
    return files.stream().filter(file -> logged.contains(file.uri().getPath())).toList();
  }
}
