/** Bytes as text, and text for people to read: lines, masks, harmless excerpts. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.text;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
