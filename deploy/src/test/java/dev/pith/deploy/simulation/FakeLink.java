package dev.pith.deploy.simulation;

import static org.junit.jupiter.api.Assertions.assertTrue;

import dev.pith.codec.frame.FrameException;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.Publication;
import dev.pith.io.protocol.Bundle;
import dev.pith.io.protocol.UpMessage;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** A device's end of the {@link Network}. It outlives the agent's processes, notes what they send, and bills it. */
final class FakeLink implements Link {
    record Sent(long atMillis, int bytes, int frames, boolean isLean) {}

    private static final long KEEP_ALIVE_MILLIS = 600_000;

    // A tariff of its own, near the real one and on purpose not the same as the agent's estimates.
    private static final int CONNECTION_BYTES = 3_600;
    private static final int FAILED_ATTEMPT_BYTES = 400;
    private static final int PING_BYTES = 250;
    private static final int MESSAGE_BYTES = 50;
    private static final int PACKET_BYTES = 105;
    private static final int SEGMENT_BYTES = 1_400;

    final List<Sent> sent = new ArrayList<>();
    int acksReceived;
    int connections;

    /** The link seems to be up, and nothing passes. */
    boolean silent;

    /** What the broker announces. */
    int maxPayloadBytes = Integer.MAX_VALUE;

    private final World world;
    private final String sender;
    private Listener listener;
    private boolean networkIsUp = true;
    private boolean suspended;
    private boolean connected;
    private long billedBytes;
    private long lastHeardMillis;

    FakeLink(World world, String sender) {
        this.world = world;
        this.sender = sender;
    }

    /** A process starts its link. */
    void attach(Listener process) {
        listener = process;
        connect();
    }

    /** Brings the network up or down. Either way, a connection that there was has ended. */
    void setConnected(boolean up) {
        networkIsUp = up;
        connect();
    }

    long bytesSent() {
        return sent.stream().mapToLong(Sent::bytes).sum();
    }

    long framesSent() {
        return sent.stream().mapToLong(Sent::frames).sum();
    }

    void receive(byte[] payload) {
        if (connected && !silent) {
            bill(payload);
            lastHeardMillis = world.millis();
            acksReceived++;
            listener.received(Publication.atMostOnce("ack", payload));
        }
    }

    @Override
    public boolean publish(Publication publication, Consumer<Outcome> outcome) {
        if (!connected) {
            return false;
        }
        byte[] payload = publication.payload();
        assertTrue(payload.length <= maxPayloadBytes, payload.length + " bytes are more than the broker allows");
        bill(payload);
        billedBytes += publication.confirmed() ? MESSAGE_BYTES + PACKET_BYTES : 0;
        sent.add(new Sent(world.millis(), payload.length, framesIn(payload), UpMessage.isLean(payload)));
        if (!silent) {
            world.publish(sender, payload);
        }
        outcome.accept(Outcome.SENT);
        return true;
    }

    @Override
    public int maxPayloadBytes(String topic) {
        return maxPayloadBytes;
    }

    /** All that the device's processes have been billed. */
    @Override
    public long trafficBytes() {
        long pings = connected ? (world.millis() - lastHeardMillis) / KEEP_ALIVE_MILLIS : 0;
        lastHeardMillis += pings * KEEP_ALIVE_MILLIS;
        billedBytes += pings * PING_BYTES;
        return billedBytes;
    }

    @Override
    public long keepAliveMillis() {
        return KEEP_ALIVE_MILLIS;
    }

    @Override
    public void suspend() {
        suspended = true;
        if (connected) {
            connect();
        }
    }

    @Override
    public void resume() {
        if (suspended) {
            suspended = false;
            connect();
        }
    }

    /** The process has ended. */
    @Override
    public void close() {
        trafficBytes();
        listener = null;
        connected = false;
        suspended = false;
    }

    private void connect() {
        trafficBytes();
        connected = listener != null && networkIsUp && !suspended;
        if (connected) {
            connections++;
            billedBytes += CONNECTION_BYTES;
            lastHeardMillis = world.millis();
            listener.connected();
        } else if (listener != null) {
            billedBytes += suspended ? 0 : FAILED_ATTEMPT_BYTES;
            listener.disconnected("The link is down.");
        }
    }

    private void bill(byte[] payload) {
        trafficBytes();
        billedBytes += payload.length + MESSAGE_BYTES + PACKET_BYTES * (1L + payload.length / SEGMENT_BYTES);
    }

    private static int framesIn(byte[] payload) {
        try {
            int frames = 0;
            for (byte[] part : Bundle.partsOf(payload)) {
                frames += UpMessage.parseUnplaced(part).message().frames().size();
            }
            return frames;
        } catch (FrameException e) {
            throw new AssertionError("The agent sent a bad message", e);
        }
    }
}
