/** The seam to the operating system: spawn, wait, signal, move bytes. No policy. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.engine;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
