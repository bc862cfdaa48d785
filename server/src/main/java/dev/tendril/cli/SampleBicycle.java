package dev.tendril.cli;

import dev.tendril.client.Batch;
import java.util.Map;

/** The demo's data: a bicycle's bill of materials. Costs are in cents. */
final class SampleBicycle {
  static final long BICYCLE = 1;
  static final long FRAME = 2;
  static final long WHEEL = 3;
  static final long DRIVETRAIN = 4;
  static final long HUB = 5;
  static final long RIM = 6;
  static final long SPOKE = 7;
  static final long CRANK = 8;
  static final long CHAIN = 9;
  static final long BEARING = 10;

  private SampleBicycle() {}

  static Batch writes() {
    Batch batch = new Batch();
    item(batch, BICYCLE, "bicycle", 4000, FRAME, 1, WHEEL, 2, DRIVETRAIN, 1);
    item(batch, FRAME, "frame", 18000, BEARING, 2);
    item(batch, WHEEL, "wheel", 900, HUB, 1, RIM, 1, SPOKE, 32);
    item(batch, DRIVETRAIN, "drivetrain", 1200, CRANK, 1, CHAIN, 1);
    item(batch, HUB, "hub", 1500, BEARING, 2);
    item(batch, RIM, "rim", 2200);
    item(batch, SPOKE, "spoke", 35);
    item(batch, CRANK, "crank", 3400, BEARING, 2);
    item(batch, CHAIN, "chain", 1600);
    item(batch, BEARING, "bearing", 250);
    return batch;
  }

  private static void item(Batch batch, long id, String name, int cost, long... partsAndCounts) {
    batch.set(id, "name", name).set(id, "cost", cost);
    for (int i = 0; i < partsAndCounts.length; i += 2) {
      batch.link(id, "part", partsAndCounts[i], Map.of("qty", partsAndCounts[i + 1]));
    }
  }
}
