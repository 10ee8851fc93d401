/** The coordinator: reads the options, drives the contenders' processes and prints the report. */
@NullMarked
package dev.brood.bench;

import org.jspecify.annotations.NullMarked;
