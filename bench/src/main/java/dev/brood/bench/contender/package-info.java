/** Who is compared, and how each library is called. */
@NullMarked
package dev.brood.bench.contender;

import org.jspecify.annotations.NullMarked;
