/** Where a child's input comes from and where its output goes. */
@NullMarked
@CheckReturnValue
package dev.brood.io;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
