package dev.tendril.server.cluster;

import com.google.common.base.Throwables;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lets callers share the runs of one task. Each gets a run that starts after it has called. */
final class SharedRuns<T> implements Supplier<T> {
  private final Supplier<T> task;
  private @Nullable CompletableFuture<T> next;
  private CompletableFuture<?> running = CompletableFuture.completedFuture(true);

  SharedRuns(Supplier<T> task) {
    this.task = task;
  }

  @Override
  public T get() {
    CompletableFuture<T> mine;
    CompletableFuture<?> before = null;
    synchronized (this) {
      if (next == null) {
        next = new CompletableFuture<>();
        before = running;
      }
      mine = next;
    }
    if (before != null) {
      before.handle((result, failure) -> true).join();
      run(mine);
    }
    try {
      return mine.join();
    } catch (CompletionException e) {
      Throwables.throwIfUnchecked(Objects.requireNonNull(e.getCause()));
      throw e;
    }
  }

  private void run(CompletableFuture<T> mine) {
    synchronized (this) {
      running = mine;
      next = null;
    }
    try {
      mine.complete(task.get());
    } catch (RuntimeException | Error e) {
      mine.completeExceptionally(e);
    }
  }
}
