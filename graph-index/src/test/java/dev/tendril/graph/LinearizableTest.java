package dev.tendril.graph;

import org.jetbrains.lincheck.datastructures.IntGen;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;
import org.jetbrains.lincheck.datastructures.Operation;
import org.jetbrains.lincheck.datastructures.Param;
import org.junit.jupiter.api.Test;

/** Lincheck tries interleavings of writers, readers and the reclaiming that either may do. */
@Param(name = "record", gen = IntGen.class, conf = "1:2")
public class LinearizableTest {
  private final GraphIndex index = new GraphIndex();

  public LinearizableTest() {
    // So that the pages of slots are made outside the interleavings.
    index.addLink("k", 8, 9);
  }

  @Operation
  public boolean add(@Param(name = "record") int source, @Param(name = "record") int target) {
    return index.addLink("k", source, target);
  }

  @Operation
  public boolean remove(@Param(name = "record") int source, @Param(name = "record") int target) {
    return index.removeLink("k", source, target);
  }

  @Operation
  public String trace(@Param(name = "record") int record) {
    return index.incoming(record).toString();
  }

  @Operation
  public String bothEnds(@Param(name = "record") int record) {
    try (GraphSnapshot snapshot = index.snapshot()) {
      return snapshot.links(record, Direction.OUT, Page.ALL)
          + " "
          + snapshot.degree(3 - record, Direction.IN);
    }
  }

  @Test
  void everyInterleavingTriedIsLinearizable() {
    new ModelCheckingOptions()
        .iterations(Integer.getInteger("tendril.scenarios", 4))
        .invocationsPerIteration(100)
        .threads(2)
        .actorsBefore(2)
        .actorsPerThread(3)
        .actorsAfter(1)
        .check(LinearizableTest.class);
  }
}
