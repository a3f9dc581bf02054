/** Hands stored readings to other tools: JSON on MQTT, Home Assistant, InfluxDB and Prometheus. */
@NullMarked
package dev.pith.gateway.output;

import org.jspecify.annotations.NullMarked;
