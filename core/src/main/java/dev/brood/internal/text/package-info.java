/** Text for people to read: durations, sizes, harmless excerpts. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.text;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
