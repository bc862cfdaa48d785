package dev.tendril.stabilizer;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import java.util.ArrayList;
import java.util.List;

/** Puts nodes back above their inputs after new ones came, in one pass over what lies above. */
final class Heights {
  private Heights() {}

  /** Answers false, having changed nothing, if the inputs close a cycle. */
  static boolean raiseAbove(List<Input<?>> tooHigh, DirtyHeap heap) {
    Int2IntOpenHashMap waiting = new Int2IntOpenHashMap();
    List<Node<?>> above = new ArrayList<>();
    for (Input<?> input : tooHigh) {
      if (!waiting.containsKey(input.target.slot)) {
        waiting.put(input.target.slot, 0);
        above.add(input.target);
      }
    }
    for (int i = 0; i < above.size(); i++) {
      for (Input<?> use = above.get(i).firstUse; use != null; use = use.nextUse) {
        if (!waiting.containsKey(use.target.slot)) {
          above.add(use.target);
        }
        waiting.addTo(use.target.slot, 1);
      }
    }
    List<Node<?>> order = new ArrayList<>(above);
    order.removeIf(node -> waiting.get(node.slot) > 0);
    for (int i = 0; i < order.size(); i++) {
      for (Input<?> use = order.get(i).firstUse; use != null; use = use.nextUse) {
        if (waiting.addTo(use.target.slot, -1) == 1) {
          order.add(use.target);
        }
      }
    }
    if (order.size() < above.size()) {
      return false;
    }
    tooHigh.forEach(input -> raiseTarget(input, heap));
    for (Node<?> node : order) {
      for (Input<?> use = node.firstUse; use != null; use = use.nextUse) {
        raiseTarget(use, heap);
      }
    }
    return true;
  }

  private static void raiseTarget(Input<?> input, DirtyHeap heap) {
    Node<?> target = input.target;
    if (target.height <= input.source.height) {
      target.height = input.source.height + 1;
      if (heap.contains(target.slot)) {
        heap.remove(target.slot);
        heap.push(target.slot, target.height);
      }
    }
  }
}
