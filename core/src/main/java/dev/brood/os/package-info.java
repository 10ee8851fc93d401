/** Signals, and what the engine in use can do. */
@NullMarked
@CheckReturnValue
package dev.brood.os;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
