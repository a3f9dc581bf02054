package dev.pith.gateway.cli;

/** Which part of the work a gateway process does. */
enum Role {
    /** All of it. */
    SINGLE,
    /** From MQTT into Kafka. */
    BRIDGE,
    /** From Kafka into PostgreSQL, and from there to the API and the outputs. */
    WORKER
}
