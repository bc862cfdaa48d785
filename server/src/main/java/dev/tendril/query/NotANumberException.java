package dev.tendril.query;

import com.google.common.base.Ascii;
import dev.tendril.storage.Value;

/** A calculation met a value that is neither a number nor a link. */
public final class NotANumberException extends IllegalArgumentException {
  private static final long serialVersionUID = 1;

  NotANumberException(Value value) {
    super(
        "cannot calculate with '"
            + Ascii.truncate(value.toString(), 60, "...")
            + "', which is not a number");
  }
}
