package dev.brood.cli.doctor;

import dev.brood.Brood;
import dev.brood.os.Capability;
import java.io.PrintWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

/** Describes what Brood runs on and what it can do there. */
@Command(
    name = "doctor",
    description = "Show the JDK, the engine, why it was chosen, and what it can do.")
public final class DoctorCommand implements Runnable {
  @SuppressWarnings("NullAway.Init") // Set by picocli.
  @Spec
  private CommandSpec spec;

  @Override
  public void run() {
    PrintWriter out = spec.commandLine().getOut();
    // The JDK comes first, so that it is shown even if the engine that was asked for cannot work.
    out.println("Version  " + spec.version()[0]);
    out.printf(
        "JDK      %s (%s) in %s%n",
        Runtime.version(), System.getProperty("java.vendor"), System.getProperty("java.home"));
    out.printf(
        "System   %s %s on %s%n",
        System.getProperty("os.name"),
        System.getProperty("os.version"),
        System.getProperty("os.arch"));
    out.println("Engine   " + Brood.engine());
    out.println("Reason   " + Brood.engineReason());
    out.println();
    out.println("Capabilities");
    for (Capability capability : Capability.values()) {
      print(capability, out);
    }
  }

  private static void print(Capability capability, PrintWriter out) {
    boolean present = Brood.capabilities().contains(capability);
    out.printf(
        "  %s  %-18s  %s%n", present ? "present" : "missing", capability, capability.description());
    if (!present) {
      out.println("           needs " + capability.requirement());
    }
  }
}
