package dev.tendril.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.PrintWriter;
import java.util.concurrent.CountDownLatch;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.ExitCode;

/** Keeps the process running until SIGTERM or Ctrl-C. */
final class Lifetime {
  private Lifetime() {}

  /** Prints the line once a signal would close {@code resource}, and never returns. */
  static void holdUntilSignal(AutoCloseable resource, PrintWriter out, String line) {
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(resource), "tendril-shutdown"));
    out.println(line);
    out.flush();
    Uninterruptibles.awaitUninterruptibly(new CountDownLatch(1));
  }

  /** Halts, because a JVM that a signal ends would otherwise report failure after a clean stop. */
  private static void stop(AutoCloseable resource) {
    Logger log = LoggerFactory.getLogger(Lifetime.class);
    int code = ExitCode.OK;
    try (resource) {
      log.info("Stopping: finishing the calls under way");
    } catch (Exception e) {
      log.error("The database did not close cleanly", e);
      code = ExitCode.SOFTWARE;
    }
    log.info("Stopped");
    Runtime.getRuntime().halt(code);
  }
}
