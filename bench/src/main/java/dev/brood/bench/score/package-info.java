/** Statistics, targets and verdicts. */
@NullMarked
package dev.brood.bench.score;

import org.jspecify.annotations.NullMarked;
