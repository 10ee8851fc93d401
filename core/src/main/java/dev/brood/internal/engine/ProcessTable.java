package dev.brood.internal.engine;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** The system's list of processes. */
public interface ProcessTable {
  /** The best view that this system offers. */
  ProcessTable SYSTEM = ProcFileSystem.isMounted() ? new ProcFileSystem() : new ProcessHandles();

  /** Returns whether groups and variables can be seen, as well as parents. */
  boolean isDetailed();

  /** Returns the pids that exist now, or null if they cannot be listed at the moment. */
  long @Nullable [] pids();

  /** Returns the process with this pid, or null if there is none. */
  @Nullable ProcessEntry find(long pid);

  /**
   * Returns the start time that a process would have that started now, or 0 if that is not known.
   */
  long now();

  /** Returns a start time that is no later than that of any process younger than {@code age}. */
  long startTimeBefore(Duration age);

  /**
   * Returns the value that a process was started with for one variable, and keeps nothing else of
   * its environment. That is empty if it has none or may not be read, and null while the process is
   * between two programs or exiting.
   */
  @Nullable String variable(long pid, String name);

  /** Returns the inode of the pipe that a process has at a descriptor, or 0 if none can be seen. */
  long pipeAt(long pid, int descriptor);
}
