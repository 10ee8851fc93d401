/** What is told about a run: lines on stderr, and JSON. */
@NullMarked
@CheckReturnValue
package dev.brood.cli.report;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
