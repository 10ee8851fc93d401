package dev.brood.internal.engine.linux;

import dev.brood.internal.engine.Engine;
import dev.brood.internal.engine.EngineUnavailable;
import java.io.IOException;

/** The way to the linux engine. It checks the system before any native call is made. */
public final class LinuxSupport {
  private LinuxSupport() {}

  /** Returns the linux engine, or says why there is none. */
  public static Engine open() throws EngineUnavailable {
    String system = System.getProperty("os.name", "");
    if (!system.equals("Linux")) {
      throw new EngineUnavailable("it needs Linux, and this is " + system);
    }
    if (Architecture.current() == null) {
      throw new EngineUnavailable(
          "it needs x86-64 or aarch64, and this is " + System.getProperty("os.arch"));
    }
    try {
      return new LinuxEngine();
    } catch (IOException e) {
      throw new EngineUnavailable(String.valueOf(e.getMessage()));
    } catch (ExceptionInInitializerError e) {
      throw new EngineUnavailable(explain(e.getCause() == null ? e : e.getCause()));
    } catch (LinkageError e) {
      throw new EngineUnavailable(explain(e));
    }
  }

  private static String explain(Throwable failure) {
    if (failure instanceof IllegalCallerException) {
      Module module = LinuxSupport.class.getModule();
      return "native access is denied; allow it with --enable-native-access="
          + (module.isNamed() ? module.getName() : "ALL-UNNAMED");
    }
    return failure.getMessage() == null ? failure.toString() : failure.getMessage();
  }
}
