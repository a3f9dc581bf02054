/** The embedded MQTT broker, which is Artemis. */
@NullMarked
package dev.pith.gateway.broker;

import org.jspecify.annotations.NullMarked;
