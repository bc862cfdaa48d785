package dev.tendril.storage;

/** What a {@link Loader} was given, and what it found already there. */
public final class LoadCounts {
  long links;
  long repeats;
  long differingRepeats;
  long existingLinks;
  long replacedLinks;
  long besideOthers;

  LoadCounts() {}

  /** Distinct links given. */
  public long links() {
    return links;
  }

  /** Times that a link was given again. */
  public long repeats() {
    return repeats;
  }

  /** Those repeats whose properties differed. The last that had any won. */
  public long differingRepeats() {
    return differingRepeats;
  }

  /** Links that were there before the load. */
  public long existingLinks() {
    return existingLinks;
  }

  /** Those existing links that were given other properties. */
  public long replacedLinks() {
    return replacedLinks;
  }

  /** Values, other than links, added to a field that held a different one before the load. */
  public long besideOthers() {
    return besideOthers;
  }

  void add(LoadCounts more) {
    links += more.links;
    repeats += more.repeats;
    differingRepeats += more.differingRepeats;
    existingLinks += more.existingLinks;
    replacedLinks += more.replacedLinks;
    besideOthers += more.besideOthers;
  }
}
