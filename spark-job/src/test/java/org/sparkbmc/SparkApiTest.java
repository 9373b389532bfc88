package org.sparkbmc;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaCodeUnitAccess;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import scala.reflect.internal.Symbols.Symbol;
import scala.reflect.runtime.JavaMirrors.JavaMirror;

/**
 * Scala's {@code private[spark]} is public to Java, and vendors and later versions change what it
 * hides. Only Scala's own reflection can tell.
 */
@Tag("slow")
class SparkApiTest {
  private static final JavaMirror MIRROR =
      (JavaMirror)
          scala
              .reflect
              .runtime
              .package$
              .MODULE$
              .universe()
              .runtimeMirror(SparkContext.class.getClassLoader());

  @Test
  void privateClassesAndMethodsAreRecognised() throws ClassNotFoundException {
    assertThat(isPrivate(Class.forName("org.apache.spark.util.Utils"))).isTrue();
    assertThat(isPrivate(Class.forName("org.apache.spark.ml.util.DefaultParamsReader"))).isTrue();
    assertThat(isPrivate(SparkContext.class)).isFalse();
    assertThat(isPrivate(SparkContext.class, "getActive")).isTrue();
    assertThat(isPrivate(SparkContext.class, "env")).isTrue();
    assertThat(isPrivate(SparkContext.class, "getOrCreate")).isFalse();
  }

  @Test
  void nothingPrivateToSparkIsUsed() {
    Set<String> uses = new TreeSet<>();
    for (JavaClass ours :
        new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            .withImportOption(location -> !location.contains("/test/"))
            .importPackages("org.sparkbmc")) {
      for (Dependency on : ours.getDirectDependenciesFromSelf()) {
        JavaClass target = on.getTargetClass().getBaseComponentType();
        if (isSparks(target) && isPrivate(target.reflect())) {
          uses.add(ours.getSimpleName() + " uses " + target.getName());
        }
      }
      for (JavaCodeUnitAccess<?> call : ours.getCodeUnitAccessesFromSelf()) {
        JavaClass owner = call.getTargetOwner();
        if (isSparks(owner) && isPrivate(owner.reflect(), call.getName())) {
          uses.add(ours.getSimpleName() + " calls " + call.getTarget().getFullName());
        }
      }
    }
    assertThat(uses).isEmpty();
  }

  private static boolean isSparks(JavaClass type) {
    return type.getName().startsWith("org.apache.spark.");
  }

  /** An object has no class of its own name, and stands for it. */
  private static List<Symbol> symbols(Class<?> type) {
    Symbol symbol = (Symbol) (Object) MIRROR.classSymbol(type);
    symbol.info();
    return Stream.of(symbol, symbol.companion()).filter(Symbol::exists).toList();
  }

  private static boolean isPrivate(Class<?> type) {
    List<Symbol> symbols = symbols(type);
    return !symbols.isEmpty() && isHidden(symbols.get(0));
  }

  /** Whether every method of this name is private. */
  private static boolean isPrivate(Class<?> type, String method) {
    List<Symbol> overloads = new ArrayList<>();
    for (Symbol owner : symbols(type)) {
      scala.collection.Iterator<Symbol> members = owner.info().members().iterator();
      while (members.hasNext()) {
        Symbol member = members.next();
        if (member.nameString().equals(method)) {
          overloads.add(member);
        }
      }
    }
    return !overloads.isEmpty() && overloads.stream().allMatch(SparkApiTest::isHidden);
  }

  private static boolean isHidden(Symbol symbol) {
    symbol.info();
    return symbol.isPrivate() || (symbol.hasAccessBoundary() && !symbol.isProtected());
  }
}
