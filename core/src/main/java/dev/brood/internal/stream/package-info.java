/** Carries bytes between an engine's pipes and the caller's sources and targets. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.stream;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
