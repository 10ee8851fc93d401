/** One run from start to result: deadlines, stopping the tree, the verdict. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.life;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
