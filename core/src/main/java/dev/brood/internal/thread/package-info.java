/** Brood's threads. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.thread;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
