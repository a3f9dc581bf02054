/** JSON from a topic of a local broker, as Zigbee2MQTT and Tasmota publish it. */
@NullMarked
package dev.pith.agent.sensor.mqtt;

import org.jspecify.annotations.NullMarked;
