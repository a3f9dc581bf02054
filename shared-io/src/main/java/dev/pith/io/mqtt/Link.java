package dev.pith.io.mqtt;

import java.util.function.Consumer;

/**
 * A connection to a broker that comes back by itself. It keeps nothing from one connection to the next: whoever needs a
 * message to arrive must send it again. Any thread may call, and only {@link #close} blocks.
 */
public interface Link extends AutoCloseable {
    /**
     * Queues a message behind those published before it.
     *
     * @param outcome told once, on any thread, if this returns true; it must not block
     * @return false if there is no connection or the queue is full
     */
    boolean publish(Publication publication, Consumer<Outcome> outcome);

    default boolean publish(Publication publication) {
        return publish(publication, outcome -> {});
    }

    /** Waits briefly for the queue to empty, and disconnects. The listener hears nothing afterwards. */
    @Override
    void close();

    /** What became of a message. Only an MQTT 5 broker, and only at QoS 1, tells the first three apart. */
    enum Outcome {
        /** The broker confirmed it or, at QoS 0, it was written. Neither means that anybody has kept it. */
        SENT,
        NO_SUBSCRIBER,
        /** The broker turned it down. The link logs why. */
        REFUSED,
        /** The connection ended first. It may have arrived all the same. */
        LOST
    }

    /** Called in order on the link's own thread, which is never interrupted. Blocking here slows the sender down. */
    interface Listener {
        /** There is a connection, and every subscription is in place. */
        default void connected() {}

        /** A connection ended, or an attempt at one failed. The link has logged it, and will try again. */
        default void disconnected(String reason) {}

        void received(Publication publication);
    }
}
