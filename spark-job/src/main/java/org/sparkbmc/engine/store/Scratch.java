package org.sparkbmc.engine.store;

import java.io.IOException;
import java.util.UUID;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.util.ShutdownHookManager;

/** A new name in a folder. Whatever has it is removed on closing, or when the JVM ends. */
public final class Scratch implements AutoCloseable {
  /** After Spark has stopped its tasks (40), and before Hadoop closes its file systems (10). */
  private static final int HOOK_PRIORITY = 20;

  private final Storage storage;
  private final Path path;
  private final Runnable hook = this::remove;

  /** Work on the file or folder. */
  interface Use {
    void run() throws IOException;
  }

  private Scratch(Storage storage, Path path) {
    this.storage = storage;
    this.path = path;
  }

  public static Scratch in(Storage storage, Path folder, String prefix) {
    Scratch scratch = new Scratch(storage, Storage.child(folder, prefix + UUID.randomUUID()));
    ShutdownHookManager.get().addShutdownHook(scratch.hook, HOOK_PRIORITY);
    return scratch;
  }

  public Path path() {
    return path;
  }

  /** Holds off the removal, should the JVM be told to end meanwhile. */
  synchronized void undisturbed(Use use) throws IOException {
    use.run();
  }

  private synchronized void remove() {
    try {
      storage.delete(path);
    } catch (IOException e) {
      System.err.println("warning: cannot remove " + Storage.display(path) + ": " + e.getMessage());
    }
  }

  @Override
  public void close() {
    remove();
    abandon();
  }

  /** Gives up a name that could not be written, and so cannot be removed either. */
  void abandon() {
    if (!ShutdownHookManager.get().isShutdownInProgress()) {
      ShutdownHookManager.get().removeShutdownHook(hook);
    }
  }
}
