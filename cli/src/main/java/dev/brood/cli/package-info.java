/**
 * The entry point. Each subcommand has a package of its own and is listed in {@code BroodCommand};
 * what several can share is in {@code option}, {@code report} and {@code exit}.
 */
@NullMarked
@CheckReturnValue
package dev.brood.cli;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
