package dev.brood.internal.life;

import dev.brood.internal.engine.ProcessEntry;
import dev.brood.internal.engine.ProcessTable;
import dev.brood.internal.plan.Mark;
import dev.brood.internal.plan.Routes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The live processes that could be descendants of some runs, as one pass over the system saw them.
 */
final class Census {
  private static final long JVM = ProcessHandle.current().pid();

  private final Map<Long, ProcessEntry> byPid = new HashMap<>();
  private final Map<Long, List<ProcessEntry>> byParent = new HashMap<>();
  private final Map<Long, List<ProcessEntry>> byGroup = new HashMap<>();
  private final Map<String, List<ProcessEntry>> byMark = new HashMap<>();
  private final Map<Long, List<ProcessEntry>> unmarkedByPipe = new HashMap<>();
  private final boolean blind;
  private boolean certain = true;

  /** Looks at the processes that are younger than {@code age}. */
  Census(Duration age) {
    ProcessTable table = ProcessTable.SYSTEM;
    long[] pids = table.pids();
    if (pids == null) {
      SpareDescriptors.giveUp();
      pids = table.pids();
    }
    blind = pids == null;
    if (pids == null) {
      return;
    }
    long earliest = table.startTimeBefore(age);
    Set<Long> children = LiveRuns.childPids();
    // The newest first, since those are the likeliest to fork and vanish meanwhile.
    for (int i = pids.length - 1; i >= 0; i--) {
      if (pids[i] > 1 && pids[i] != JVM && !children.contains(pids[i])) {
        count(table, table.find(pids[i]), earliest);
      }
    }
  }

  /** Returns whether the processes could not be listed, so that this says nothing at all. */
  boolean isBlind() {
    return blind;
  }

  /** Returns false if a process slipped away or was changing, so that one may have been missed. */
  boolean isCertain() {
    return certain;
  }

  /** Returns the same process as this pass saw it, or null if it had ended. */
  @Nullable ProcessEntry current(ProcessEntry earlier) {
    ProcessEntry now = byPid.get(earlier.pid());
    return now != null && now.started() == earlier.started() ? now : null;
  }

  List<ProcessEntry> childrenOf(long pid) {
    return byParent.getOrDefault(pid, List.of());
  }

  List<ProcessEntry> groupOf(long leader) {
    return byGroup.getOrDefault(leader, List.of());
  }

  List<ProcessEntry> marked(Mark mark) {
    return byMark.getOrDefault(mark.token(), List.of());
  }

  /** Returns the processes that bear no mark at all, and have this pipe as stdout or stderr. */
  List<ProcessEntry> unmarkedWritersOf(long inode) {
    return inode == 0 ? List.of() : unmarkedByPipe.getOrDefault(inode, List.of());
  }

  private void count(ProcessTable table, @Nullable ProcessEntry entry, long earliest) {
    if (entry == null) {
      certain = false;
    } else if (entry.started() >= earliest && !entry.ended()) {
      byPid.put(entry.pid(), entry);
      add(byParent, entry.parent(), entry);
      add(byGroup, entry.group(), entry);
      String marks = table.variable(entry.pid(), Mark.VARIABLE);
      if (marks == null) {
        certain = false;
      } else if (marks.isEmpty()) {
        add(unmarkedByPipe, table.pipeAt(entry.pid(), Routes.STDOUT), entry);
        add(unmarkedByPipe, table.pipeAt(entry.pid(), Routes.STDERR), entry);
      } else {
        for (String token : marks.split(Mark.SEPARATOR, -1)) {
          add(byMark, token, entry);
        }
      }
    }
  }

  private static <K> void add(Map<K, List<ProcessEntry>> index, K key, ProcessEntry entry) {
    index.computeIfAbsent(key, unused -> new ArrayList<>(1)).add(entry);
  }
}
