/** Describes and runs commands. Start at {@link dev.brood.Brood}. */
@NullMarked
@CheckReturnValue
package dev.brood;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
