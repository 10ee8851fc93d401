/** Templates to words, and words back to a line for a shell. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.syntax;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
