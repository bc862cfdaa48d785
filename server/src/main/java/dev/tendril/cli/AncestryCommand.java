package dev.tendril.cli;

import dev.tendril.client.GraphQuery;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Parameters;

/** The commands on one acyclic key, whose links point from child to parent. */
abstract class AncestryCommand extends GraphCommand {
  @Override
  GraphQuery graph(Session session) {
    if (keys.size() != 1) {
      throw new ParameterException(
          spec.commandLine(), "give one --key: the one that links a child to its parents");
    }
    return super.graph(session);
  }

  @Command(
      name = "ancestor",
      description = "Tell whether one record is, or is an ancestor of, another.")
  static final class IsAncestor extends AncestryCommand {
    @Parameters(index = "0", paramLabel = "CANDIDATE", description = RecordName.HELP)
    RecordName candidate;

    @Parameters(
        index = "1",
        paramLabel = "HEAD",
        description = "The record whose ancestors are searched.")
    RecordName head;

    @Override
    void answer(Session session, Output output) {
      boolean answer =
          graph(session).isAncestor(session.resolve(candidate, at), session.resolve(head, at));
      output.answer(answer, Boolean.toString(answer));
    }
  }

  @Command(
      name = "find-ancestor",
      description = "Find the highest ancestor that meets a condition.")
  static final class Find extends AncestryCommand {
    @Parameters(index = "0", paramLabel = "HEAD", description = RecordName.HELP)
    RecordName head;

    @Parameters(
        index = "1..*",
        arity = "1..*",
        paramLabel = "CONDITION",
        description = "As for find.")
    List<String> words;

    @Override
    void answer(Session session, Output output) {
      List<Long> found =
          graph(session)
              .where(String.join(" ", words))
              .findAncestor(session.resolve(head, at))
              .stream()
              .toList();
      Object label = found.isEmpty() ? null : show.labels(found, session, at).get(0);
      output.answer(label, label == null ? "No such ancestor." : Literals.format(label));
    }
  }

  @Command(name = "merge-base", description = "List the nearest common ancestors of two records.")
  static final class MergeBase extends AncestryCommand {
    @Parameters(index = "0", paramLabel = "REC", description = RecordName.HELP)
    RecordName one;

    @Parameters(index = "1", paramLabel = "OTHER", description = "The other record.")
    RecordName other;

    @Override
    void answer(Session session, Output output) {
      answerRecords(
          graph(session).mergeBases(session.resolve(one, at), session.resolve(other, at)),
          "No common ancestor.",
          session,
          output);
    }
  }

  @Command(
      name = "missing",
      description = "List what HEAD reaches and others do not, ancestors first.")
  static final class Missing extends AncestryCommand {
    @Parameters(paramLabel = "HEAD", description = RecordName.HELP)
    RecordName head;

    @Option(
        names = "--have",
        arity = "1..*",
        paramLabel = "REC",
        description = "Records that are had, with their ancestors.")
    List<RecordName> have = new ArrayList<>();

    @Override
    void answer(Session session, Output output) {
      List<Long> had = have.stream().map(name -> session.resolve(name, at)).toList();
      answerRecords(
          graph(session).missing(session.resolve(head, at), had),
          "Nothing is missing.",
          session,
          output);
    }
  }

  @Command(
      name = "height",
      description = "Count the most links on any way from a record to a root.")
  static final class Height extends AncestryCommand {
    @Parameters(paramLabel = "REC", description = RecordName.HELP)
    RecordName record;

    @Override
    void answer(Session session, Output output) {
      int height = graph(session).height(session.resolve(record, at));
      output.answer(height, Integer.toString(height));
    }
  }
}
