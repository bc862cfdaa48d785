package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import it.unimi.dsi.fastutil.ints.IntSet;

/**
 * The steps of a search, numbered from its start at 0. Each is at a node and knows every step that
 * leads to it equally well, so they stand for all the best paths without holding any.
 */
final class Trails {
  private static final int END = -1;
  private static final int BYTES_PER_STEP = 40;

  /** The node of each step. */
  final IntArrayList nodes = new IntArrayList();

  private final IntArrayList firstEntry = new IntArrayList();
  private final IntArrayList previousStep = new IntArrayList();
  private final IntArrayList nextEntry = new IntArrayList();
  private final Budget budget;

  Trails(int start, Budget budget) {
    this.budget = budget;
    nodes.add(start);
    firstEntry.add(END);
  }

  int size() {
    return nodes.size();
  }

  /** A new step, whose number is returned. */
  int add(int node, int previous) {
    budget.reserve(BYTES_PER_STEP);
    nodes.add(node);
    firstEntry.add(END);
    addWay(size() - 1, previous);
    return size() - 1;
  }

  /**
   * Another way to a step. The ways from one step come together, so a repeat is always the last.
   */
  void addWay(int step, int previous) {
    int first = firstEntry.getInt(step);
    if (first == END || previousStep.getInt(first) != previous) {
      budget.reserve(3L * Integer.BYTES);
      firstEntry.set(step, previousStep.size());
      previousStep.add(previous);
      nextEntry.add(first);
    }
  }

  void forgetWays(int step) {
    firstEntry.set(step, END);
  }

  /** Goes through the ways back from one step to the start, one at a time. */
  final class Walk {
    private final IntArrayList steps = new IntArrayList();
    private final IntArrayList untried = new IntArrayList();

    /** Links of no cost can make the ways circular. */
    private final IntSet nodesOnTheWay = new IntOpenHashSet();

    private boolean started;

    Walk(int last) {
      push(last);
    }

    /** Moves to the next way, and answers whether there is one. */
    boolean next() {
      if (started && !steps.isEmpty()) {
        pop();
      }
      started = true;
      while (!steps.isEmpty() && steps.topInt() != 0) {
        budget.step(1);
        int entry = untried.topInt();
        if (entry == END) {
          pop();
        } else {
          untried.set(untried.size() - 1, nextEntry.getInt(entry));
          push(previousStep.getInt(entry));
        }
      }
      return !steps.isEmpty();
    }

    int length() {
      return steps.size();
    }

    /** The node that is {@code back} hops before the last step. */
    int node(int back) {
      return nodes.getInt(steps.getInt(back));
    }

    private void push(int step) {
      if (nodesOnTheWay.add(nodes.getInt(step))) {
        steps.add(step);
        untried.add(firstEntry.getInt(step));
      }
    }

    private void pop() {
      nodesOnTheWay.remove(nodes.getInt(steps.popInt()));
      untried.popInt();
    }
  }
}
