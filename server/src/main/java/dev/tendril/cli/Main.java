package dev.tendril.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;

/** The entry point of {@code tendril.jar}. */
public final class Main {
  private Main() {}

  /** Runs one command, and exits with 0, with 1 if it failed, or with 2 on bad usage. */
  public static void main(String[] arguments) {
    PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), false, UTF_8);
    PrintWriter err = new PrintWriter(new FileOutputStream(FileDescriptor.err), true, UTF_8);
    System.exit(TendrilCommand.run(out, err, arguments));
  }
}
