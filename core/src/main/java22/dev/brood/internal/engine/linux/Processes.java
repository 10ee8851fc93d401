package dev.brood.internal.engine.linux;

import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import dev.brood.internal.engine.ExitStatus;
import dev.brood.internal.plan.Errno;
import dev.brood.internal.plan.StartFailure;
import dev.brood.os.Signal;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import org.jspecify.annotations.Nullable;

/** The system calls that wait for processes and signal them. */
final class Processes {
  // Called by number, since glibc has functions for these only from version 2.36.
  private static final int PIDFD_SEND_SIGNAL = 424;
  private static final int PIDFD_OPEN = 434;

  private static final int P_PID = 1;
  private static final int WNOHANG = 0x1;
  private static final int WEXITED = 0x4;
  private static final int WNOWAIT = 0x0100_0000;

  private static final int SIGINFO_BYTES = 128;
  private static final int SI_CODE = 8;
  private static final int SI_PID = 16;
  private static final int SI_STATUS = 24;
  private static final int CLD_EXITED = 1;

  private static final int SIGACTION_BYTES = 256;
  private static final long SIG_IGN = 1;

  private Processes() {}

  /** Returns a descriptor that stays with the process, and becomes readable when it exits. */
  static Fd openPidfd(long pid) throws StartFailure {
    return new Fd(Libc.check(Libc.SYSCALL.call(PIDFD_OPEN, pid, 0), "cannot open a pidfd"));
  }

  static void signal(Fd pidfd, Signal signal) {
    Libc.SYSCALL.call(PIDFD_SEND_SIGNAL, pidfd.number(), signal.number(), 0, 0, 0);
  }

  /** Signals a child that has not been reaped, and with {@code group} all of its group, once. */
  static void signalChild(int pid, boolean group, Signal signal) {
    if (pid <= 1) {
      throw new IllegalArgumentException("Not the pid of a child: " + pid);
    }
    if (group) {
      Libc.KILL.call(-pid, signal.number());
    }
    if (!group || Libc.GETPGID.call(pid) != pid) {
      Libc.KILL.call(pid, signal.number());
    }
  }

  /** Returns how a child ended, or null if it has not. It stays a zombie and keeps its pid. */
  static @Nullable ExitStatus peek(int pid) {
    return waitid(pid, WEXITED | WNOHANG | WNOWAIT);
  }

  /** Reaps a child, after waiting for its end if need be. */
  static void reap(int pid) {
    waitid(pid, WEXITED);
  }

  /** If SIGCHLD was inherited as ignored, the kernel would discard each child's status. */
  static void keepExitStatuses() {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment action = arena.allocate(SIGACTION_BYTES, Long.BYTES);
      Libc.SIGACTION.call(Signal.CHLD.number(), 0, action.address());
      if (action.get(JAVA_LONG, 0) == SIG_IGN) {
        Libc.SIGACTION.call(Signal.CHLD.number(), action.fill((byte) 0).address(), 0);
      }
    }
  }

  @CanIgnoreReturnValue
  private static @Nullable ExitStatus waitid(int pid, int options) {
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment info = arena.allocate(SIGINFO_BYTES, Long.BYTES);
      int result;
      do {
        result = Libc.WAITID.call(P_PID, pid, info.address(), options);
      } while (Libc.is(result, Errno.EINTR));
      if (result < 0) {
        return new ExitStatus.Lost();
      }
      if (info.get(JAVA_INT, SI_PID) == 0) {
        return null;
      }
      int status = info.get(JAVA_INT, SI_STATUS);
      return info.get(JAVA_INT, SI_CODE) == CLD_EXITED
          ? new ExitStatus.Exited(status)
          : new ExitStatus.Signaled(Signal.of(status));
    }
  }
}
