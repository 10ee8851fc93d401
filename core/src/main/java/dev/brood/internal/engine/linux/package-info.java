/** The engine that calls libc. Its code is in the Java 22 part of the jar. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.engine.linux;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
