package dev.pith.io.mqtt;

/**
 * An MQTT message. Whoever hands one on gives up the payload, and must not change it afterwards.
 *
 * @param confirmed whether the receiver confirms it (QoS 1) or not (QoS 0)
 */
@SuppressWarnings("ArrayRecordComponent") // Payloads are passed on without a copy, and never compared.
public record Publication(String topic, byte[] payload, boolean confirmed, boolean retained) {
    /** QoS 0, which spares the link the broker's confirmation. */
    public static Publication atMostOnce(String topic, byte[] payload) {
        return new Publication(topic, payload, false, false);
    }

    /** QoS 1. */
    public static Publication atLeastOnce(String topic, byte[] payload) {
        return new Publication(topic, payload, true, false);
    }

    /** QoS 1, and kept by the broker for later subscribers. */
    public static Publication retained(String topic, byte[] payload) {
        return new Publication(topic, payload, true, true);
    }
}
