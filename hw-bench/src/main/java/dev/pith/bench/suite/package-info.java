/** What JMH times, in the forked JVM: bit I/O, the entropy coders, whole frames and the spool. */
@NullMarked
package dev.pith.bench.suite;

import org.jspecify.annotations.NullMarked;
