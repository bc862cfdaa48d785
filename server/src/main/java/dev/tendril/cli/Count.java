package dev.tendril.cli;

import com.google.common.primitives.Ints;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Reads an option that counts something. */
final class Count implements ITypeConverter<Integer> {
  @Override
  public Integer convert(String text) {
    Integer count = Ints.tryParse(text);
    if (count == null || count < 0) {
      throw new TypeConversionException("'" + text + "' is not a count from 0 to 2147483647");
    }
    return count;
  }
}
