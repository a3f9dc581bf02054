package dev.pith.deploy.demo;

/** What the gateway has received from a device, and what the same rows would have taken as JSON. */
record Traffic(long rows, long bytes, long jsonBytes) {
    static final Traffic NONE = new Traffic(0, 0, 0);

    Traffic plus(Traffic other) {
        return new Traffic(rows + other.rows, bytes + other.bytes, jsonBytes + other.jsonBytes);
    }
}
