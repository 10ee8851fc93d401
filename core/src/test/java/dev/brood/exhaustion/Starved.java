package dev.brood.exhaustion;

import dev.brood.Command;
import dev.brood.Subprocess;
import dev.brood.io.Input;
import dev.brood.io.Output;
import java.io.BufferedReader;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A JVM that uses Brood under a tight limit. It needs nothing but Brood on its class path. */
final class Starved {
  private Starved() {}

  public static void main(String[] args) throws IOException {
    if (args[0].equals("descriptors")) {
      stopWithNoDescriptorLeft();
    } else {
      stopAChildThatTookEveryProcess();
    }
    System.out.println(Command.of("echo", "works again").run().stdout());
  }

  private static void stopWithNoDescriptorLeft() throws IOException {
    String script = "echo $$; setsid sleep 300 & echo $!; sleep 300 & echo $!; wait";
    Subprocess child = Command.of("sh", "-c", script).stdout(Output.pipe()).start();
    BufferedReader pids =
        new BufferedReader(new InputStreamReader(child.stdout(), StandardCharsets.UTF_8));
    for (int i = 0; i < 3; i++) {
      System.out.println(pids.readLine());
    }
    List<InputStream> open = new ArrayList<>();
    try {
      while (true) {
        open.add(new FileInputStream("/dev/null"));
      }
    } catch (IOException full) {
      System.out.println(Command.of("true").unchecked().run().errno().orElseThrow());
      child.close();
    }
    for (InputStream stream : open) {
      stream.close();
    }
  }

  // Unlike a shell, perl goes on after a fork has failed. Each process lives 60 s at most.
  private static void stopAChildThatTookEveryProcess() {
    String script =
        "$| = 1; for (1..300) { $p = fork; last if defined $p && !$p } print 1; sleep 60";
    System.out.println(
        Command.of("perl", "-e", script)
            .stdin(Input.from(InputStream.nullInputStream()))
            .stdout(Output.to(OutputStream.nullOutputStream()))
            .timeout(Duration.ofSeconds(2))
            .unchecked()
            .run()
            .outcome());
  }
}
