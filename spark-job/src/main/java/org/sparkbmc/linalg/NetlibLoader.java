package org.sparkbmc.linalg;

import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.util.regex.Pattern;

/**
 * Loads a private copy of netlib's JNI classes. netlib binds once for each class loader, and MLlib
 * may already have bound Spark's copy to nothing, or to a system library.
 */
final class NetlibLoader extends ClassLoader {
  private static final Pattern PRIVATE_CLASSES =
      Pattern.compile("dev\\.ludovic\\.netlib\\.(blas|lapack)\\.(JNI|Abstract).*");

  NetlibLoader() {
    super(dev.ludovic.netlib.blas.BLAS.class.getClassLoader());
  }

  /** Returns the JNI implementation of netlib's {@code api}, bound to the given library. */
  <T> T bind(Class<T> api, String library) throws ReflectiveOperationException {
    String property = api.getPackageName() + ".nativeLibPath";
    String previous = System.setProperty(property, library);
    try {
      Method instance =
          loadClass(api.getPackageName() + ".JNI" + api.getSimpleName()).getMethod("getInstance");
      instance.setAccessible(true);
      return api.cast(instance.invoke(null));
    } finally {
      if (previous == null) {
        System.clearProperty(property);
      } else {
        System.setProperty(property, previous);
      }
    }
  }

  @Override
  protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
    if (!PRIVATE_CLASSES.matcher(name).matches()) {
      return super.loadClass(name, resolve);
    }
    synchronized (getClassLoadingLock(name)) {
      Class<?> loaded = findLoadedClass(name);
      return loaded != null ? loaded : findClass(name);
    }
  }

  @Override
  protected Class<?> findClass(String name) throws ClassNotFoundException {
    try (InputStream in = getParent().getResourceAsStream(name.replace('.', '/') + ".class")) {
      if (in == null) {
        throw new ClassNotFoundException(name);
      }
      byte[] code = in.readAllBytes();
      return defineClass(name, code, 0, code.length);
    } catch (IOException e) {
      throw new ClassNotFoundException(name, e);
    }
  }
}
