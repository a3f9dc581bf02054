package dev.pith.gateway.ingest;

/** An ack to publish on a sender's topic. If it is lost, the agent asks again. */
@SuppressWarnings("ArrayRecordComponent") // Only carried, never compared.
public record Reply(String sender, byte[] payload) {}
