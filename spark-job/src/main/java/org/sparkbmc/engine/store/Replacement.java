package org.sparkbmc.engine.store;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.StandardCopyOption;
import org.apache.hadoop.fs.CommonPathCapabilities;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileContext;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.Options;
import org.apache.hadoop.fs.Path;

/** Puts a finished file or folder in its target's place, in the safest way that the store has. */
record Replacement(Storage storage, Path finished, Path target) {
  private static final String SUCCESS = "_SUCCESS";

  /** Where a target waits between the two renames of {@link #swap}. */
  static Path previous(Path target) {
    return Storage.child(target.getParent(), "." + target.getName() + ".bmc-old");
  }

  void run() throws IOException {
    boolean folder = storage.isFolder(finished);
    if (storage.exists(target) && storage.isFolder(target) != folder) {
      swap();
    } else if (!folder) {
      replaceFile();
    } else if (!Storage.isObjectStore(target)) {
      swap();
    } else if (ModelFolder.isModel(storage, finished)) {
      ModelFolder.addVersion(storage, finished, target);
    } else {
      refill();
    }
    storage.delete(previous(target));
  }

  private void replaceFile() throws IOException {
    if (Storage.isLocal(target)) {
      Files.move(local(finished), local(target), StandardCopyOption.ATOMIC_MOVE);
    } else if (!storage.exists(target)) {
      storage.rename(finished, target);
    } else if ("hdfs".equals(target.toUri().getScheme())) {
      FileContext.getFileContext(target.toUri(), storage.configuration())
          .rename(finished, target, Options.Rename.OVERWRITE);
    } else if (storage
        .fileSystem(target)
        .hasPathCapability(target, CommonPathCapabilities.ABORTABLE_STREAM)) {
      upload();
    } else {
      swap();
    }
  }

  /** The old object stays until the stream is closed, so a failed one must not be. */
  private void upload() throws IOException {
    FSDataOutputStream out = storage.fileSystem(target).create(target, true);
    try (InputStream in = storage.open(finished)) {
      in.transferTo(out);
    } catch (IOException | RuntimeException e) {
      out.abort();
      throw e;
    }
    out.close();
  }

  private void swap() throws IOException {
    if (storage.isFolder(finished)) {
      storage.touch(new Path(finished, Staged.MARKER));
    }
    boolean replaces = storage.exists(target);
    if (replaces) {
      storage.delete(previous(target));
      storage.rename(target, previous(target));
    }
    try {
      storage.rename(finished, target);
    } catch (IOException e) {
      if (replaces) {
        storage.rename(previous(target), target);
      }
      throw e;
    }
  }

  /**
   * Other programs read a folder of data, so its files must change one at a time. It has {@value
   * #SUCCESS} only while it is whole, and the marker throughout, so that a rerun may replace it.
   */
  private void refill() throws IOException {
    storage.touch(new Path(target, Staged.MARKER));
    storage.delete(new Path(target, SUCCESS));
    storage.deleteAllBut(target, Staged.MARKER::equals);
    storage.delete(new Path(finished, SUCCESS));
    for (FileStatus entry : storage.list(finished)) {
      storage.rename(entry.getPath(), Storage.child(target, entry.getPath().getName()));
    }
    storage.touch(new Path(target, SUCCESS));
  }

  private static java.nio.file.Path local(Path path) {
    return java.nio.file.Path.of(path.toUri().getPath());
  }
}
