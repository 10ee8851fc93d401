/** What happens during a run, for listeners and logs. */
@NullMarked
@CheckReturnValue
package dev.brood.event;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
