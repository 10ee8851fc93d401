package dev.brood.internal.engine.portable;

import dev.brood.internal.engine.Pipe;
import java.lang.ProcessBuilder.Redirect;

/** A pipe that ProcessBuilder can start a child on. */
interface PortablePipe extends Pipe {
  /** Returns the redirect that makes a child read this pipe. */
  Redirect asInput();

  /** Returns the redirect that makes a child write to this pipe. */
  Redirect asOutput();
}
