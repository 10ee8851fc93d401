/** {@code brood run}. */
@NullMarked
@CheckReturnValue
package dev.brood.cli.run;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
