package org.cycledb.architecture;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import java.io.IOException;
import java.lang.reflect.AnnotatedElement;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.cycledb.support.Internal;
import org.cycledb.support.Value;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Holds the public types that are not {@link Internal} to a list of their signatures. With {@code
 * -Dapi.update=true} it adds the new ones to the list. Nothing removes a line.
 */
class ReleasedApiTest {
  private static final Path LIST = Path.of("src/test/resources/released-api.txt");

  @ParameterizedTest
  @ValueSource(strings = {"released-api.txt", "release-f5ae505/api.txt"})
  void everyReleasedSignatureIsStillThere(String list) throws IOException {
    assertThat(Files.readAllLines(LIST.resolveSibling(list)))
        .hasSizeGreaterThan(300)
        .filteredOn(Predicate.not(offered()::contains))
        .isEmpty();
  }

  @Test
  void nothingIsOfferedByAccident() throws IOException {
    if (Boolean.getBoolean("api.update")) {
      Set<String> all = listed();
      all.addAll(offered());
      Files.write(LIST, all);
    }
    assertThat(offered())
        .filteredOn(Predicate.not(listed()::contains))
        .as(
            "mark these @Internal, or offer them: mvn test -Dtest=ReleasedApiTest"
                + " -Dapi.update=true")
        .isEmpty();
  }

  /**
   * Only what does work, gathers or is thrown is known by its identity. A record that holds an
   * array needs its own methods.
   */
  @Test
  void valuesCanBeComparedAndPrinted() {
    assertThat(
            Product.CLASSES.stream()
                .<Class<?>>map(JavaClass::reflect)
                .filter(ReleasedApiTest::isOffered)
                .filter(type -> !type.isInterface() && !Throwable.class.isAssignableFrom(type))
                .filter(
                    type ->
                        Arrays.stream(type.getMethods())
                            .anyMatch(
                                method ->
                                    method.getName().matches("equals|toString")
                                        && method.getDeclaringClass() == Object.class))
                .map(Class::getSimpleName))
        .containsExactlyInAnyOrder("Builder", "CycleDatabase", "Rows", "Simulator", "Systems");
  }

  private static Set<String> listed() throws IOException {
    return new TreeSet<>(Files.readAllLines(LIST));
  }

  private static Set<String> offered() {
    return Product.CLASSES.stream()
        .<Class<?>>map(JavaClass::reflect)
        .filter(ReleasedApiTest::isOffered)
        .flatMap(type -> signatures(type).stream().map(line -> type.getName() + ": " + line))
        .collect(Collectors.toSet());
  }

  private static boolean isOffered(Class<?> type) {
    return Modifier.isPublic(type.getModifiers())
        && !type.isAnnotationPresent(Internal.class)
        && !type.getPackage().isAnnotationPresent(Internal.class)
        && (type.getEnclosingClass() == null || isOffered(type.getEnclosingClass()));
  }

  private static List<String> signatures(Class<?> type) {
    List<String> lines = new ArrayList<>(List.of(type.toGenericString()));
    Stream.concat(
            Stream.ofNullable(
                Value.class.isAssignableFrom(type) ? Object.class : type.getGenericSuperclass()),
            Arrays.stream(type.getGenericInterfaces()))
        .map(Type::getTypeName)
        .forEach(name -> lines.add("is a " + name));
    members(type.getDeclaredConstructors()).forEach(each -> lines.add(each.toGenericString()));
    members(type.getDeclaredMethods()).forEach(each -> lines.add(each.toGenericString()));
    members(type.getDeclaredFields()).map(Field::toGenericString).forEach(lines::add);
    // Each of these is one line, because growing it would break a user's class, pattern or switch.
    if (type.isInterface()) {
      lines.add(
          "must implement "
              + Arrays.stream(type.getMethods())
                  .filter(method -> Modifier.isAbstract(method.getModifiers()))
                  .map(java.lang.reflect.Method::getName)
                  .sorted()
                  .toList());
    } else if (type.isRecord()) {
      lines.add("has components " + Arrays.toString(type.getRecordComponents()));
    } else if (type.isEnum()) {
      Object[] constants = type.getEnumConstants();
      IntStream.range(0, constants.length)
          .forEach(i -> lines.add(((Enum<?>) constants[i]).name() + " is number " + i));
    }
    return lines.stream().map(line -> line.replace(type.getName() + ".", "")).toList();
  }

  private static <T extends Member & AnnotatedElement> Stream<T> members(T[] declared) {
    return Arrays.stream(declared)
        .filter(member -> (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0)
        .filter(member -> !member.isSynthetic() && !member.isAnnotationPresent(Internal.class));
  }
}
