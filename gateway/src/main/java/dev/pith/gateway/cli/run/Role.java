package dev.pith.gateway.cli.run;

/** Which part of the work a gateway process does. */
public enum Role {
    /** All of it. */
    SINGLE,
    /** From MQTT into Kafka. */
    BRIDGE,
    /** From Kafka into PostgreSQL, and from there to the API and the outputs. */
    WORKER
}
