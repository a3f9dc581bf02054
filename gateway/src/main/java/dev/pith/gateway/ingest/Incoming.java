package dev.pith.gateway.ingest;

/** Bytes that arrived on a sender's topic. They must not be changed afterwards. */
@SuppressWarnings("ArrayRecordComponent") // Only carried, never compared.
public record Incoming(String sender, byte[] payload) {}
