package dev.pith.agent.sensor;

import java.io.Closeable;
import java.io.IOException;

/** An open source of readings. One thread reads it; {@link #close} may come from another, to end a blocked read. */
@FunctionalInterface
public interface Sensor extends Closeable {
    /**
     * Takes the readings that are due, or waits for the next if the input sets its own pace.
     *
     * @throws IOException with the cause and the remedy. The sensor is then closed, and opened again later
     */
    void read(Readings out) throws IOException, InterruptedException;

    @Override
    default void close() throws IOException {}
}
