/** {@code brood doctor}. */
@NullMarked
@CheckReturnValue
package dev.brood.cli.doctor;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
