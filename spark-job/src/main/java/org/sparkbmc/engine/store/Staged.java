package org.sparkbmc.engine.store;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import java.util.UUID;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;
import org.sparkbmc.InputException;

/**
 * An output that appears whole or not at all. It is written under a hidden name beside its target
 * and renamed by {@link #commit}; a failure or SIGTERM before that removes it.
 */
public final class Staged implements AutoCloseable {
  /** An empty file that marks a folder as written by this product, and so as replaceable. */
  private static final String MARKER = "_SPARK_BMC";

  /** After Spark has stopped its tasks (40), and before Hadoop closes its file systems (10). */
  private static final int HOOK_PRIORITY = 20;

  /** What to do when the target exists. */
  public enum Existing {
    REFUSE,
    REPLACE
  }

  private final Storage storage;
  private final Path target;
  private final Path staging;
  private final Runnable cleanUp = this::discard;

  /** Checks the target and reserves a name beside it. */
  public Staged(Storage storage, Path target, Existing existing) throws IOException {
    check(storage, target, existing);
    this.storage = storage;
    this.target = target;
    String prefix = "." + target.getName() + ".bmc-new-";
    for (FileStatus sibling : storage.list(target.getParent())) {
      if (sibling.getPath().getName().startsWith(prefix)) {
        storage.delete(sibling.getPath());
      }
    }
    staging = sibling(target, prefix + UUID.randomUUID());
    ShutdownHookManager.get().addShutdownHook(cleanUp, HOOK_PRIORITY);
  }

  /** Refuses a target that may not be written. */
  public static void check(Storage storage, Path target, Existing existing) throws IOException {
    if (target.isRoot()) {
      throw new InputException("cannot write to the root of a file system");
    }
    if (storage.exists(target)) {
      if (existing == Existing.REFUSE) {
        throw new InputException(
            Storage.display(target) + " already exists; use --overwrite to replace it");
      }
      if (isFolder(storage, target)
          && !storage.list(target).isEmpty()
          && !storage.exists(new Path(target, MARKER))) {
        throw new InputException(
            Storage.display(target)
                + " is a folder that spark-bmc did not write, so it is never replaced; choose"
                + " another path");
      }
    }
    Path ancestor = target.getParent();
    while (!ancestor.isRoot() && !storage.exists(ancestor)) {
      ancestor = ancestor.getParent();
    }
    if (!isFolder(storage, ancestor) || (isLocal(ancestor) && !Files.isWritable(local(ancestor)))) {
      throw new InputException(
          "cannot write "
              + Storage.display(target)
              + ": "
              + Storage.display(ancestor)
              + " is not a folder that can be written to");
    }
  }

  /** The target, or its previous version if a crash fell between the two renames of a commit. */
  public static Path current(Storage storage, Path target) throws IOException {
    return target.isRoot() || storage.exists(target) || !storage.exists(previous(target))
        ? target
        : previous(target);
  }

  /** Where to write the file or folder. */
  public Path path() {
    return staging;
  }

  public synchronized void commit() throws IOException {
    boolean folder = isFolder(storage, staging);
    if (folder) {
      storage.write(new Path(staging, MARKER), out -> {});
    }
    boolean replaces = storage.exists(target);
    if (isLocal(target) && !folder && !(replaces && isFolder(storage, target))) {
      Files.move(local(staging), local(target), StandardCopyOption.ATOMIC_MOVE);
      return;
    }
    if (replaces) {
      storage.delete(previous(target));
      storage.rename(target, previous(target));
    }
    try {
      storage.rename(staging, target);
    } catch (IOException e) {
      if (replaces) {
        storage.rename(previous(target), target);
      }
      throw e;
    }
    storage.delete(previous(target));
  }

  private synchronized void discard() {
    try {
      storage.delete(staging);
    } catch (IOException e) {
      System.err.println(
          "warning: cannot remove " + Storage.display(staging) + ": " + e.getMessage());
    }
  }

  @Override
  public void close() {
    discard();
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(cleanUp);
    }
  }

  private static Path previous(Path target) {
    return sibling(target, "." + target.getName() + ".bmc-old");
  }

  private static Path sibling(Path target, String name) {
    return new Path(target.getParent(), new Path(null, null, "./" + name));
  }

  private static boolean isFolder(Storage storage, Path path) throws IOException {
    return storage.fileSystem(path).getFileStatus(path).isDirectory();
  }

  private static boolean isLocal(Path path) {
    return "file".equals(path.toUri().getScheme());
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }
}
