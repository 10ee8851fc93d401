package dev.brood.cli.harness;

import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

/** Runs each test of a subclass once on each engine, in a directory of its own. */
@ParameterizedClass
@EnumSource(Engine.class)
public abstract class OnBothEngines {
  @Parameter protected Engine engine;
  @TempDir protected Path directory;

  protected Call brood(String... args) {
    return engine.brood(directory, args);
  }
}
