package dev.pith.agent.uplink;

import dev.pith.codec.frame.FrameException;
import dev.pith.codec.message.Ack;
import dev.pith.io.mqtt.Link;
import dev.pith.io.mqtt.Publication;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries what the link's thread hears over to the thread that steps the {@link Uplink}. */
public final class Inbox implements Link.Listener {
    private static final Logger LOG = LoggerFactory.getLogger(Inbox.class);

    /** When it is full the oldest ack goes, since a later one says as much. */
    private final BlockingQueue<Ack> acks = new ArrayBlockingQueue<>(64);

    private final AtomicLong connections = new AtomicLong();
    private final Runnable wake;
    private volatile @Nullable String offlineReason = "Not yet connected to the broker.";

    /** @param wake called whenever there is news */
    public Inbox(Runnable wake) {
        this.wake = wake;
    }

    @Override
    public void connected() {
        connections.incrementAndGet();
        offlineReason = null;
        wake.run();
    }

    @Override
    public void disconnected(String reason) {
        offlineReason = reason;
        wake.run();
    }

    @Override
    public void received(Publication publication) {
        try {
            Ack ack = Ack.parse(publication.payload());
            while (!acks.offer(ack)) {
                acks.poll();
            }
            wake.run();
        } catch (FrameException e) {
            LOG.debug("Ignored on {}: {}", publication.topic(), e.getMessage());
        }
    }

    /** Null while connected. */
    @Nullable
    String offlineReason() {
        return offlineReason;
    }

    long connections() {
        return connections.get();
    }

    @Nullable
    Ack poll() {
        return acks.poll();
    }
}
