/** When and with which status the JVM ends. */
@NullMarked
@CheckReturnValue
package dev.brood.cli.exit;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
