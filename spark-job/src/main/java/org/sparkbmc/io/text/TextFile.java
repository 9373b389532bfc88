package org.sparkbmc.io.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.Serializable;
import java.net.URI;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import org.apache.commons.io.input.ReaderInputStream;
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

/**
 * A file that is read as bytes of UTF-8, or of Windows-1252 where they are not valid UTF-8.
 *
 * @param encoding one that must be converted first, or empty to go by the file's own marks
 */
public record TextFile(URI uri, long length, String encoding) implements Serializable {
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
      files.add(new TextFile(status.getPath().toUri(), status.getLen(), encoding));
    }
  }

  public Path path() {
    return new Path(uri);
  }

  public String name() {
    return Storage.display(path());
  }

  /** The text from its start, decompressed and without a byte-order mark. */
  public InputStream open(Storage storage) throws IOException {
    InputStream in = new BufferedInputStream(storage.open(path()));
    CompressionCodec codec = codec(storage);
    if (isGzip(peek(in))) {
      in = new BufferedInputStream(new GZIPInputStream(in, 1 << 16));
    } else if (codec != null) {
      in = new BufferedInputStream(codec.createInputStream(in));
    }
    Optional<Charset> charset = charset(peek(in));
    if (charset.isPresent()) {
      in =
          new BufferedInputStream(
              ReaderInputStream.builder()
                  .setReader(new InputStreamReader(in, charset.get()))
                  .setCharset(UTF_8)
                  .get());
    }
    in.skipNBytes(markLength(peek(in)));
    return in;
  }

  /** The bytes that {@link #open} skips, in a file that {@link #isSplittable}. */
  int markLength(Storage storage) throws IOException {
    try (InputStream in = new BufferedInputStream(storage.open(path()))) {
      return markLength(peek(in));
    }
  }

  private static int markLength(String head) {
    return head.startsWith("\u00ef\u00bb\u00bf") ? 3 : 0;
  }

  /** The bytes from a position on, for a file that {@link #isSplittable}. */
  InputStream openAt(Storage storage, long position) throws IOException {
    FSDataInputStream in = storage.open(path());
    in.seek(position);
    return in;
  }

  boolean isSplittable(Storage storage) throws IOException {
    try (InputStream in = new BufferedInputStream(storage.open(path()))) {
      return !isGzip(peek(in)) && charset(peek(in)).isEmpty() && codec(storage) == null;
    }
  }

  private @Nullable CompressionCodec codec(Storage storage) {
    return path().getName().matches(".*\\.(bz2|deflate|snappy|lz4)")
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

  private static boolean isGzip(String head) {
    return head.startsWith("\u001f\u008b");
  }

  private Optional<Charset> charset(String head) {
    if (!encoding.isEmpty()) {
      try {
        return Optional.of(Charset.forName(encoding)).filter(charset -> !charset.equals(UTF_8));
      } catch (IllegalArgumentException e) {
        throw new InputException(
            "'"
                + encoding
                + "' is not an encoding that Java knows; try UTF-8, UTF-16 or windows-1252",
            e);
      }
    }
    if (head.startsWith("\u00ff\u00fe\0\0") || head.startsWith("\0\0\u00fe\u00ff")) {
      return Optional.of(Charset.forName("UTF-32"));
    }
    if (head.startsWith("\u00ff\u00fe") || head.startsWith("\u00fe\u00ff")) {
      return Optional.of(StandardCharsets.UTF_16);
    }
    return head.matches("(?s)([^\0]\0){3}.*")
        ? Optional.of(StandardCharsets.UTF_16LE)
        : head.matches("(?s)(\0[^\0]){3}.*")
            ? Optional.of(StandardCharsets.UTF_16BE)
            : Optional.empty();
  }
}
