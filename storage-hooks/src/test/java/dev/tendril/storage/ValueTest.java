package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ValueTest {
  private static final String LONG_TEXT = "x".repeat(100);
  private static final List<Value> ASCENDING =
      List.of(
          Value.of(Double.NEGATIVE_INFINITY),
          Value.of(Long.MIN_VALUE),
          Value.of(Long.MIN_VALUE + 1),
          Value.of(-1.5f),
          Value.of(0),
          Value.of(Double.MIN_VALUE),
          Value.of(1L << 53),
          Value.of((1L << 53) + 1),
          Value.of(Long.MAX_VALUE - 1),
          Value.of(Long.MAX_VALUE),
          Value.of(0x1p63),
          Value.of(Double.NaN),
          Value.link(0),
          Value.link(-1),
          Value.timestamp(-1),
          Value.timestamp(Long.MAX_VALUE),
          Value.of(""),
          Value.of("\0"),
          Value.of("\0\0"),
          Value.of("\1"),
          Value.of("A"),
          Value.tag("a"),
          Value.of("B"),
          Value.of(false),
          Value.of("false"),
          Value.of(true),
          Value.of(LONG_TEXT + "a"),
          Value.of(LONG_TEXT + "B"),
          Value.of("É"),
          Value.of("é"),
          Value.of("ａ"),
          Value.of("😀"));

  @Test
  void valuesAreTotallyOrderedAndDistinct() {
    for (int i = 0; i < ASCENDING.size(); i++) {
      for (int j = 0; j < ASCENDING.size(); j++) {
        Value left = ASCENDING.get(i);
        Value right = ASCENDING.get(j);
        assertThat(Integer.signum(left.compareTo(right)))
            .as("%s against %s", left, right)
            .isEqualTo(Integer.compare(i, j));
        assertThat(left.equals(right)).isEqualTo(i == j);
        assertThat(Arrays.equals(identity(left), identity(right))).isEqualTo(i == j);
      }
    }
  }

  @Test
  void storedOrderNeverContradictsValueOrderOutsideLinks() {
    List<byte[]> prefixes =
        ASCENDING.stream()
            .filter(value -> !value.isLink())
            .map(value -> ValueFormat.putSortPrefix(new Bytes(), value).toArray())
            .toList();
    assertThat(prefixes).isSortedAccordingTo(Arrays::compareUnsigned);
  }

  @Test
  void exactFormKeepsTypeAndValue() {
    for (Value value : ASCENDING) {
      byte[] bytes = ValueFormat.putExact(new Bytes(), value).toArray();
      assertThat(ValueFormat.getExact(ByteBuffer.wrap(bytes)).isExactly(value)).isTrue();
    }
  }

  @Test
  void equalValuesOfDifferentTypesAreOne() {
    for (List<Value> same :
        List.of(
            List.of(Value.of(1), Value.of(1L), Value.of(1f), Value.of(1.0)),
            List.of(Value.of(0), Value.of(-0.0), Value.of(-0f)),
            List.of(Value.of(0.1f), Value.of(0.1)),
            List.of(Value.of("x"), Value.tag("x")))) {
      for (Value value : same) {
        assertThat(value).isEqualTo(same.get(0)).hasSameHashCodeAs(same.get(0));
        assertThat(identity(value)).isEqualTo(identity(same.get(0)));
      }
    }
    assertThat(Value.link(5)).isNotEqualTo(Value.of(5)).isNotEqualTo(Value.timestamp(5));
  }

  @Test
  void numbersCompareAsExactDecimalsDo() {
    Random random = new Random(1);
    for (int i = 0; i < 20_000; i++) {
      long whole = random.nextLong() >> random.nextInt(64);
      double near = (double) (whole + random.nextInt(5) - 2);
      int expected = BigDecimal.valueOf(whole).compareTo(new BigDecimal(near));
      assertThat(Integer.signum(Value.of(whole).compareTo(Value.of(near)))).isEqualTo(expected);
      assertThat(
              Integer.signum(
                  Arrays.compareUnsigned(identity(Value.of(whole)), identity(Value.of(near)))))
          .isEqualTo(expected);
    }
  }

  @Test
  void everyFloatComesBackAsItself() {
    Random random = new Random(2);
    for (int i = 0; i < 5000; i++) {
      float number = Float.intBitsToFloat(random.nextInt());
      assertThat(Float.compare((float) Value.of(number).asDouble(), number)).isZero();
    }
  }

  /** Stored keys depend on it. If this fails on a new Java, narrow the blocks that are folded. */
  @Test
  void caseFoldingIsTheSameOnEveryJavaRelease() {
    int[] table =
        IntStream.rangeClosed(0, Character.MAX_CODE_POINT).map(CaseFolding::fold).toArray();
    assertThat(Arrays.hashCode(table)).isEqualTo(1488134244);
  }

  @Test
  void textThatCannotBeStoredWholeIsRefused() {
    assertThatThrownBy(() -> Value.of("a\ud800")).hasMessageContaining("surrogate");
    assertThatThrownBy(() -> Value.of("é".repeat(Limits.TEXT_BYTES / 2 + 1)))
        .hasMessageContaining("limit");
  }

  @Test
  void keysAreLettersDigitsAndUnderscores() {
    assertThat(List.of("a", "_1", "größe", "名前", "नाम", "𠀀")).allMatch(Keys::isValid);
    assertThat(List.of("", "a b", "a.b", "a\0", "$id$", "\ud800", "k".repeat(257)))
        .noneMatch(Keys::isValid);
  }

  private static byte[] identity(Value value) {
    return ValueFormat.putIdentity(new Bytes(), value).toArray();
  }
}
