package dev.tendril.server.concourse;

import static dev.tendril.server.concourse.Fault.DUPLICATE_ENTRY;
import static dev.tendril.server.concourse.Fault.INVALID_ARGUMENT;
import static dev.tendril.server.concourse.Fault.INVALID_OPERATION;
import static dev.tendril.server.concourse.Fault.MANAGEMENT;
import static dev.tendril.server.concourse.Fault.PARSE;
import static dev.tendril.server.concourse.Fault.PERMISSION;
import static dev.tendril.server.concourse.Fault.SECURITY;
import static dev.tendril.server.concourse.Fault.TRANSACTION;

import com.google.common.base.Splitter;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Every method, by name. A name is a verb, a stem and suffixes, and each capitalized word after the
 * verb is one argument. The access token, the transaction and the environment follow them.
 */
final class Methods {
  private static final String TIMES = "- Time Timestr";
  private static final String PAGES = "- Order Page OrderPage";
  private static final String STARTS = "Start Startstr StartEnd StartstrEndstr";
  private static final String FIELDS = "KeyRecord KeyRecords KeysRecord KeysRecords";
  private static final String ONE_KEY = "KeyRecords KeyCcl KeyCriteria";
  private static final String MANY_KEYS = "KeysRecords KeysCcl KeysCriteria";
  private static final String TRIO = "Token Transaction Environment";
  private static final Pattern WORD = Pattern.compile("[A-Z][a-z]*");
  private static final Set<String> CALCULATIONS = Set.of("sum", "average", "count", "min", "max");

  private final Map<String, Method> byName = new HashMap<>();

  Methods() {
    expand("trace follows", "Record Records", TIMES);
    expand("navigate", "KeyRecord KeysRecord " + ONE_KEY + " " + MANY_KEYS, TIMES);
    expand("select", "KeyRecord KeysRecord Record", TIMES);
    expand("select", "Records", TIMES, PAGES);
    expand("get", "KeyRecord KeysRecord", TIMES);
    expand("select get", "Ccl Criteria " + ONE_KEY + " " + MANY_KEYS, TIMES, PAGES);
    expand("find", "Ccl Criteria", PAGES);
    expand("find", "KeyOperatorValues KeyOperatorstrValues", TIMES, PAGES);
    expand("sum average count min max", "Key KeyRecord " + ONE_KEY, TIMES);
    expand("browse", "Key Keys", TIMES);
    expand("describe", "- Record Records", TIMES);
    expand("verify", "KeyValueRecord", TIMES);
    expand("review", "Record KeyRecord", "- " + STARTS);
    expand("chronologize", "KeyRecord", "- " + STARTS);
    expand("diff", "KeyRecord Record Key", STARTS);
    expand("revert", FIELDS, "Time Timestr");
    expand("clear", "Record Records " + FIELDS);
    expand("add set findOrAdd", "KeyValue");
    expand("add set remove", "KeyValueRecord KeyValueRecords");
    expand("reconcile", "KeyRecordValues");
    expand("insert", "Json JsonRecord JsonRecords");
    expand("findOrInsert", "CclJson CriteriaJson");
    expand("consolidate", "Records");
    expand("ping", "- Record Records");
    expand("time", "- Phrase");
    expand("inventory commit abort getServerEnvironment", "-");
    for (String time : List.of("", "Time", "Timestr")) {
      define("jsonifyRecords" + time, "jsonify", "Records " + time + " Identifier " + TRIO);
    }
    Map.of(
            "login", "Username Password Environment",
            "logout", "Token Environment",
            "stage", "Token Environment",
            "getServerVersion", "",
            "search", "Key Query " + TRIO,
            "verifyOrSet", "Key Value Record " + TRIO,
            "verifyAndSwap", "Key Value Record Replacement " + TRIO,
            "invokePlugin", "Plugin Method Parameters " + TRIO,
            "invokeManagement", "Unused Method Parameters Token")
        .forEach((name, arguments) -> define(name, name, arguments));
  }

  @Nullable Method named(String name) {
    return byName.get(name);
  }

  /** Each part lists choices, where {@code -} is nothing. */
  private void expand(String verbs, String... parts) {
    List<String> tails = List.of("");
    for (String part : parts) {
      List<String> choices = Splitter.on(' ').splitToList(part.replace("-", ""));
      tails = tails.stream().flatMap(tail -> choices.stream().map(tail::concat)).toList();
    }
    for (String verb : Splitter.on(' ').split(verbs)) {
      tails.forEach(tail -> define(verb + tail, verb, tail + TRIO));
    }
  }

  private void define(String name, String verb, String argumentWords) {
    List<String> arguments = WORD.matcher(argumentWords).results().map(MatchResult::group).toList();
    List<Fault> faults = new ArrayList<>(List.of(SECURITY));
    faults.addAll(faultsAfterSecurity(name, verb));
    byName.put(name, new Method(name, verb, arguments, List.copyOf(faults)));
  }

  private static List<Fault> faultsAfterSecurity(String name, String verb) {
    boolean readsText = name.matches(".*(Ccl|Phrase|str).*");
    if (CALCULATIONS.contains(verb)) {
      return readsText || name.equals("countKeyCriteriaTime")
          ? List.of(TRANSACTION, PARSE, PERMISSION, INVALID_OPERATION)
          : List.of(TRANSACTION, PERMISSION, INVALID_OPERATION);
    }
    return switch (verb) {
      case "abort" -> List.of();
      case "login", "logout", "stage" -> List.of(PERMISSION);
      case "invokeManagement" -> List.of(MANAGEMENT);
      case "add", "set", "remove", "reconcile", "verifyOrSet", "invokePlugin" ->
          List.of(TRANSACTION, INVALID_ARGUMENT, PERMISSION);
      case "insert" -> List.of(TRANSACTION, PARSE, INVALID_ARGUMENT, PERMISSION);
      case "findOrAdd" -> List.of(TRANSACTION, DUPLICATE_ENTRY, INVALID_ARGUMENT, PERMISSION);
      case "findOrInsert" ->
          readsText
              ? List.of(TRANSACTION, PARSE, DUPLICATE_ENTRY, PERMISSION)
              : List.of(TRANSACTION, DUPLICATE_ENTRY, PERMISSION);
      case "trace", "follows" -> List.of(TRANSACTION, PERMISSION);
      default -> {
        boolean parses =
            (readsText && !name.equals("describeTimestr")) || name.matches("navigate.*Criteria.*");
        if (name.equals("ping")) {
          yield List.of(PERMISSION);
        }
        yield parses ? List.of(TRANSACTION, PARSE, PERMISSION) : List.of(TRANSACTION, PERMISSION);
      }
    };
  }
}
