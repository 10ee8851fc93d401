/** The JVM in which one contender does one row's work. */
@NullMarked
package dev.brood.bench.worker;

import org.jspecify.annotations.NullMarked;
