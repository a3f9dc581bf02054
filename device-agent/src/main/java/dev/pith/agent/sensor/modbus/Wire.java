package dev.pith.agent.sensor.modbus;

import java.io.Closeable;
import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** An open connection, which frames requests and finds answers. It does not judge whose an answer is. */
interface Wire extends Closeable {
    /** Sends a request and starts its time-out. Answers that had come before it go to {@code earlier}. */
    void send(Request request, Consumer<Answer> earlier) throws IOException, InterruptedException;

    /** The next answer, or null once the request's time is up. */
    @Nullable
    Answer receive() throws IOException, InterruptedException;

    /** Sends nothing for so long, and passes on what comes. Where answers name their request, there is no need. */
    default void listen(long nanos, Consumer<Answer> strays) throws IOException, InterruptedException {}

    /** What else has come since the request, as a clause; empty if nothing has. */
    String noise();

    /** Whether that noise is plainly an answer of the request's shape, which is then no longer owed. */
    default boolean cameDamaged() {
        return false;
    }

    /** Whether it is still of use after a time-out. */
    boolean outlastsTimeout();
}
