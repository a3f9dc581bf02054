package dev.pith.bench.link;

/**
 * Bytes on a link, in both directions together.
 *
 * @param payload inside the MQTT messages
 * @param counted all that TCP carried: the payload, MQTT and TLS
 * @param headers an estimate of what IP and TCP added
 */
record Traffic(double payload, double counted, double headers) {
    double total() {
        return counted + headers;
    }

    Traffic plus(Traffic other) {
        return new Traffic(payload + other.payload, counted + other.counted, headers + other.headers);
    }

    Traffic times(double factor) {
        return new Traffic(payload * factor, counted * factor, headers * factor);
    }
}
