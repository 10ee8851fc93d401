/** What an {@code Input} or an {@code Output} stands for. */
@NullMarked
@CheckReturnValue
package dev.brood.internal.endpoint;

import com.google.errorprone.annotations.CheckReturnValue;
import org.jspecify.annotations.NullMarked;
