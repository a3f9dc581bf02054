package dev.pith.agent.uplink;

import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.Publication;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Carries what the link's thread hears over to the thread that steps the {@link Uplink}. */
public final class Inbox implements Link.Listener {
    /** Far more than any gateway sends. */
    private static final int MAX_PAYLOAD_BYTES = 16 << 10;

    /** When it is full the oldest ack goes, since a later one says as much. */
    private final BlockingQueue<byte[]> payloads = new ArrayBlockingQueue<>(64);

    private final AtomicLong connections = new AtomicLong();
    private final Runnable wake;
    private volatile boolean isConnected;
    private volatile boolean isHangingUp;
    private volatile @Nullable String failure = "Not yet connected to the broker.";

    /** @param wake called whenever there is news */
    public Inbox(Runnable wake) {
        this.wake = wake;
    }

    @Override
    public void connected() {
        connections.incrementAndGet();
        failure = null;
        isConnected = true;
        wake.run();
    }

    @Override
    public void disconnected(String reason) {
        isConnected = false;
        failure = isHangingUp ? failure : "No connection to the broker: " + reason;
        wake.run();
    }

    @Override
    public void received(Publication publication) {
        if (publication.payload().length <= MAX_PAYLOAD_BYTES) {
            while (!payloads.offer(publication.payload())) {
                payloads.poll();
            }
            wake.run();
        }
    }

    boolean isConnected() {
        return isConnected;
    }

    /** Why the last connection or attempt ended, unless there is one now or the agent ended it itself. */
    @Nullable
    String failure() {
        return failure;
    }

    void setHangingUp(boolean hangingUp) {
        isHangingUp = hangingUp;
    }

    long connections() {
        return connections.get();
    }

    byte @Nullable [] poll() {
        return payloads.poll();
    }
}
