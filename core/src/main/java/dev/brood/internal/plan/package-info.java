/** A command's settings, and the checked description of a launch that is made from them. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.plan;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
