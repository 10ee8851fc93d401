package dev.brood.internal.engine;

/**
 * A process as it was seen at one moment. Its pid and its start time together identify it.
 *
 * @param group its process group, or 0 if that is not known
 * @param started its start time, in the units of the {@link ProcessTable}
 * @param paused whether a signal has stopped it
 * @param ended whether it is a zombie
 */
public record ProcessEntry(
    long pid, long parent, long group, long started, boolean paused, boolean ended) {

  /** Returns whether this very process is alive now. */
  public boolean isAlive() {
    ProcessEntry now = ProcessTable.SYSTEM.find(pid);
    return now != null && now.started == started && !now.ended;
  }
}
