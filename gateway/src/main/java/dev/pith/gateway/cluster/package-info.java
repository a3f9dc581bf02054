/** The two ends of Kafka: bridges put messages in, and workers take them out. */
@NullMarked
package dev.pith.gateway.cluster;

import org.jspecify.annotations.NullMarked;
