package org.sparkbmc.linalg;

import dev.ludovic.netlib.blas.BLAS;
import dev.ludovic.netlib.blas.JavaBLAS;
import dev.ludovic.netlib.lapack.JavaLAPACK;
import dev.ludovic.netlib.lapack.LAPACK;
import java.io.File;
import java.util.List;
import org.bytedeco.javacpp.Loader;
import org.bytedeco.openblas.global.openblas_nolapack;

/**
 * This JVM's BLAS and LAPACK: netlib bound to the OpenBLAS in the jar, or else netlib's Java code.
 * A system library is never used, since some give wrong results when two threads call them.
 */
public final class Backend {
  private static final Binding BINDING = bind();

  private record Binding(String name, BLAS blas, LAPACK lapack) {}

  private Backend() {}

  /** Returns "OpenBLAS" or "Java". */
  public static String name() {
    return BINDING.name();
  }

  static BLAS blas() {
    return BINDING.blas();
  }

  static LAPACK lapack() {
    return BINDING.lapack();
  }

  /** Unpacks and loads the bundled library, on one thread a call, and returns its path. */
  public static String loadOpenBlas() {
    File folder = new File(Loader.load(openblas_nolapack.class)).getParentFile();
    // Spark runs one task on each core, so more threads would only compete.
    openblas_nolapack.blas_set_num_threads(1);
    // Despite its name, the "nolapack" library is a full copy.
    for (String name :
        List.of(
            "libopenblas_nolapack.so.0",
            "libopenblas_nolapack.0.dylib",
            "libopenblas.so.0",
            "libopenblas.0.dylib")) {
      File library = new File(folder, name);
      if (library.exists()) {
        return library.getPath();
      }
    }
    throw new UnsatisfiedLinkError("no OpenBLAS library in " + folder);
  }

  private static Binding bind() {
    try {
      String library = loadOpenBlas();
      NetlibLoader loader = new NetlibLoader();
      return new Binding(
          "OpenBLAS", loader.bind(BLAS.class, library), loader.bind(LAPACK.class, library));
    } catch (ReflectiveOperationException | LinkageError | RuntimeException e) {
      String reason = String.valueOf(e.getCause() == null ? e : e.getCause());
      System.err.println(
          "warning: using Java BLAS, which is slower, because OpenBLAS did not load: "
              + reason.lines().findFirst().orElse(""));
      return new Binding("Java", JavaBLAS.getInstance(), JavaLAPACK.getInstance());
    }
  }
}
