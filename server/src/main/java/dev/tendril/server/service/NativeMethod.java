package dev.tendril.server.service;

import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.TendrilError;
import java.util.HashMap;
import java.util.Map;
import org.apache.thrift.ProcessFunction;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.TFieldIdEnum;
import org.jspecify.annotations.Nullable;

/** One call of {@code tendril.thrift}: its generated structs, and the way to invoke it. */
@SuppressWarnings("rawtypes") // Thrift bounds its own type parameters by the raw TBase.
final class NativeMethod<A extends TBase> {
  private static final int ERROR_FIELD = 1;
  private static final Map<String, NativeMethod<?>> BY_NAME = all();

  private final ProcessFunction<Tendril.Iface, A, ?> function;

  private NativeMethod(ProcessFunction<Tendril.Iface, A, ?> function) {
    this.function = function;
  }

  static @Nullable NativeMethod<?> named(String name) {
    return BY_NAME.get(name);
  }

  static @Nullable TendrilError errorIn(TBase<?, ?> result) {
    return (TendrilError) errorField(result);
  }

  String name() {
    return function.getMethodName();
  }

  TBase<?, ?> newArguments() {
    return function.getEmptyArgsInstance();
  }

  TBase<?, ?> newResult() {
    return function.getEmptyResultInstance();
  }

  @SuppressWarnings("unchecked") // They come from newArguments.
  TBase<?, ?> invoke(Tendril.Iface service, TBase<?, ?> arguments) throws TException {
    return function.getResult(service, (A) arguments);
  }

  TBase<?, ?> failure(Throwable cause) {
    return withError(newResult(), Failures.describe(cause));
  }

  private static <F extends TFieldIdEnum> @Nullable Object errorField(TBase<?, F> result) {
    return result.getFieldValue(result.fieldForId(ERROR_FIELD));
  }

  private static <F extends TFieldIdEnum> TBase<?, F> withError(
      TBase<?, F> result, TendrilError error) {
    result.setFieldValue(result.fieldForId(ERROR_FIELD), error);
    return result;
  }

  private static Map<String, NativeMethod<?>> all() {
    Map<String, NativeMethod<?>> methods = new HashMap<>();
    new Tendril.Processor<Tendril.Iface>(null)
        .getProcessMapView()
        .forEach((name, function) -> methods.put(name, new NativeMethod<>(function)));
    return methods;
  }
}
