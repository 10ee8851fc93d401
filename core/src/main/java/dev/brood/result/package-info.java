/** How a run ended. */
@NullMarked
@CheckReturnValue
package dev.brood.result;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
