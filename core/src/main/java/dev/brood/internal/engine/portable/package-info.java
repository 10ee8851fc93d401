/** The engine that stands on {@link java.lang.ProcessBuilder}. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.engine.portable;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
