package dev.pith.agent.sensor;

import dev.pith.codec.frame.Channel;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;

/**
 * Where a sensor puts what it read. Every value of a new row is missing until it is set.
 *
 * <p>Each row names its channels, since some inputs learn of them as they go. Pass the same list for as long as they
 * stay the same, and nothing is allocated.
 */
public interface Readings {
    /** The most streams that one input has open. Beyond that, the one that has been quiet the longest is closed. */
    int MAX_STREAMS = 512;

    /** Sends the next rows to a stream named after the input, a dot and this; or if it is empty, to the input's own. */
    void stream(String part);

    /** Takes out the streams whose rows were refused since the last call, so that nothing need be kept for them. */
    default void removeRefused(Set<String> parts) {}

    /** Starts a row at the time of this tick, or of this moment if the input sets its own pace. */
    void row(List<Channel> channels);

    /** Starts a row that was sampled earlier, at a time on the {@link Ticker}. */
    void rowAt(List<Channel> channels, long tickerNanos);

    /** Starts a row that came with a time since the epoch, which is kept as it is. */
    void rowDated(List<Channel> channels, long time, TimeUnit unit);

    /** Sets an integer channel, or a decimal one to a count of its steps. */
    void setLong(int channel, long value);

    void setDouble(int channel, double value);

    /** Says that a long read is still at work, and so is not blocked. */
    default void keepAlive() {}

    /** Counts a reading that was left out, while the sensor stays usable. */
    void fault(String cause);

    /** Tells the log and {@code check}, once, of something that is no error but may well be a mistake. */
    void advise(String advice);

    /** Takes back advice that has turned out to be needless, and tells the log why. */
    default void retract(String advice, String reason) {}

    /** Whether the input is only being tried for a moment, so that advice cannot wait. */
    default boolean isTrial() {
        return false;
    }

    /** Empty if the rows are only looked at. */
    Optional<Keeper> keeper();

    /** Counts rows that the source lost because they were not collected in time. */
    void missed(long rows);

    /** Says that the input has come to its end and is not to be read again. */
    void end();
}
