package dev.tendril;

import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaField;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import dev.tendril.graph.Internal;
import java.io.IOException;
import java.lang.reflect.Executable;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A line of {@code config/api.txt} is a promise: once released, it may never go or change. */
class ApiTest {
  private static final String LIBRARIES =
      "dev\\.tendril\\.(graph|stabilizer|storage|compaction|client)";

  @Test
  void supportedApiIsExactlyWhatIsListed() throws IOException {
    List<String> actual =
        supported().map(ApiTest::describe).flatMap(List::stream).sorted().toList();
    Files.write(Path.of("target/api.txt"), actual);
    assertThat(actual)
        .as("if what was added is meant to stay, copy server/target/api.txt to config/")
        .containsExactlyInAnyOrderElementsOf(Files.readAllLines(Path.of("../config/api.txt")));
  }

  @Test
  void supportedApiShowsOnlySupportedTypesAndJavas() {
    Set<JavaClass> supported = supported().collect(Collectors.toSet());
    assertThat(supported.stream().flatMap(ApiTest::membersOf))
        .isNotEmpty()
        .allSatisfy(
            member ->
                assertThat(member.getAllInvolvedRawTypes())
                    .as(member.getFullName())
                    .allMatch(
                        type ->
                            type.isPrimitive()
                                || type.getName().startsWith("java")
                                || supported.contains(type)));
  }

  private static Stream<JavaClass> supported() {
    return ArchitectureTest.PRODUCT.stream()
        .filter(type -> type.getPackageName().matches(LIBRARIES) && isSupported(type));
  }

  private static boolean isSupported(JavaClass type) {
    return type.getModifiers().contains(JavaModifier.PUBLIC)
        && !type.isAnnotatedWith(Internal.class)
        && type.getEnclosingClass().map(ApiTest::isSupported).orElse(true);
  }

  /** A record that is nested in a class is an answer, which may gain components. */
  private static Stream<JavaMember> membersOf(JavaClass type) {
    return type.getMembers().stream()
        .filter(
            member ->
                member.getModifiers().contains(JavaModifier.PUBLIC)
                    && !member.isAnnotatedWith(Internal.class))
        .filter(member -> !member.getModifiers().contains(JavaModifier.SYNTHETIC))
        .filter(
            member ->
                !(member.getName().equals("<init>")
                    && type.isRecord()
                    && !type.getSimpleName().matches("Link|Tag")));
  }

  private static List<String> describe(JavaClass type) {
    return membersOf(type)
        .filter(member -> !member.getName().matches("equals|hashCode|toString"))
        .map(
            member ->
                member instanceof JavaField field
                    ? field.reflect().toGenericString()
                    : ((Executable) member.reflect()).toGenericString())
        .map(
            line ->
                type.getName().substring("dev.tendril.".length())
                    + ": "
                    + line.replace(type.getName() + ".", "")
                        .replaceAll("\\b([a-z]+\\.)+(?=[A-Z])|public |final |synchronized ", ""))
        .toList();
  }
}
