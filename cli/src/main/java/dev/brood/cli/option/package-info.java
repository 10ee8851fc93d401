/** Groups of options, one for each concern, that any subcommand can mix in. */
@NullMarked
@CheckReturnValue
package dev.brood.cli.option;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
