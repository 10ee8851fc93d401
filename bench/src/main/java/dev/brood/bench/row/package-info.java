/** The work that is measured: one class for each row, listed in {@code Rows}. */
@NullMarked
package dev.brood.bench.row;

import org.jspecify.annotations.NullMarked;
