package org.sparkbmc.io.text;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.compress.CompressionCodec;
import org.apache.hadoop.io.compress.CompressionCodecFactory;
import org.jspecify.annotations.Nullable;
import org.sparkbmc.InputException;
import org.sparkbmc.engine.Names;
import org.sparkbmc.engine.store.Storage;
import org.sparkbmc.io.container.Archive;
import org.sparkbmc.io.container.Compression;

/**
 * A file that is read as bytes of UTF-8, or of Windows-1252 where they are not valid UTF-8.
 *
 * @param encoding one that must be converted first, or empty to detect it
 * @param member the sheet of a workbook or the file in an archive, or empty to find it
 */
public record TextFile(URI uri, long length, String encoding, String member)
    implements Serializable {
  public TextFile(URI uri, long length, String encoding) {
    this(uri, length, encoding, "");
  }

  /** The files that a path, folder or glob names, by name and without hidden ones. */
  public static List<TextFile> list(Storage storage, String typed, String encoding)
      throws IOException {
    Path path = storage.resolve(typed);
    FileSystem system = storage.fileSystem(path);
    FileStatus[] matches =
        system.exists(path)
            ? new FileStatus[] {system.getFileStatus(path)}
            : system.globStatus(path, TextFile::isVisible);
    if (matches == null || matches.length == 0) {
      List<String> near =
          storage.list(path.getParent()).stream()
              .map(status -> status.getPath().getName())
              .toList();
      throw new InputException(typed + " does not exist" + Names.suggestion(path.getName(), near));
    }
    List<TextFile> files = new ArrayList<>();
    for (FileStatus match : matches) {
      add(storage, match, encoding, files);
    }
    return files;
  }

  private static boolean isVisible(Path path) {
    return !path.getName().startsWith("_") && !path.getName().startsWith(".");
  }

  private static void add(Storage storage, FileStatus status, String encoding, List<TextFile> files)
      throws IOException {
    if (status.isDirectory()) {
      for (FileStatus child : storage.list(status.getPath())) {
        if (isVisible(child.getPath())) {
          add(storage, child, encoding, files);
        }
      }
    } else if (status.getLen() > 0) {
      files.add(new TextFile(status.getPath().toUri(), status.getLen(), encoding, ""));
    }
  }

  public Path path() {
    return new Path(uri);
  }

  public String name() {
    return Storage.display(path());
  }

  /** The same file, of which this sheet or archived file is read. */
  public TextFile withMember(String wanted) {
    return new TextFile(uri, length, encoding, wanted);
  }

  /** The text's bytes from its start, unpacked and without a byte-order mark. */
  public InputStream open(Storage storage) throws IOException {
    return text(storage).bytes();
  }

  /** The same, with what is known of where they came from. */
  public Text text(Storage storage) throws IOException {
    InputStream in = new BufferedInputStream(storage.open(path()));
    try {
      String head = peek(in);
      String container = "";
      Optional<Compression> compression = Compression.of(head);
      CompressionCodec codec = codec(storage);
      if (Archive.isZip(head)) {
        in.close();
        Archive archive = new Archive(storage.open(path()), length);
        Archive.Member table = archive.open(member);
        in = table.text();
        return Text.of(in, table.description(), archive.isWorkbook() ? "UTF-8" : encoding);
      } else if (compression.isPresent()) {
        in = compression.get().open(in);
        container = Names.of(compression.get());
      } else if (codec != null) {
        in = codec.createInputStream(in);
        container = codec.getDefaultExtension().substring(1);
      }
      return Text.of(in, container, encoding);
    } catch (IOException | RuntimeException e) {
      in.close();
      throw e;
    }
  }

  /** The file's own first bytes, one character each. */
  public String magic(Storage storage) throws IOException {
    try (InputStream in = new BufferedInputStream(storage.open(path()))) {
      return peek(in);
    }
  }

  public boolean isWorkbook(Storage storage) throws IOException {
    if (!Archive.isZip(magic(storage))) {
      return false;
    }
    try (Archive archive = new Archive(storage.open(path()), length)) {
      return archive.isWorkbook();
    }
  }

  /** The bytes that {@link #open} skips, in a file that {@link #isSplittable}. */
  int markLength(Storage storage) throws IOException {
    return magic(storage).startsWith("\u00ef\u00bb\u00bf") ? 3 : 0;
  }

  /** The bytes from a position on, for a file that {@link #isSplittable}. */
  InputStream openAt(Storage storage, long position) throws IOException {
    FSDataInputStream in = storage.open(path());
    in.seek(position);
    return in;
  }

  boolean isSplittable(Storage storage) throws IOException {
    if (Archive.isZip(magic(storage))) {
      return false;
    }
    try (Text text = text(storage)) {
      return text.verbatim();
    }
  }

  /** Hadoop's own formats, which have no first bytes to go by. */
  private @Nullable CompressionCodec codec(Storage storage) {
    return path().getName().matches(".*\\.(deflate|snappy|lz4)")
        ? new CompressionCodecFactory(storage.configuration()).getCodec(path())
        : null;
  }

  /** The first bytes of a stream, one character each, without consuming them. */
  public static String peek(InputStream in) throws IOException {
    in.mark(256);
    byte[] head = in.readNBytes(256);
    in.reset();
    return new String(head, StandardCharsets.ISO_8859_1);
  }
}
