package dev.pith.bench.fleet;

import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.io.protocol.LinkCosts;
import java.time.Duration;

/**
 * What each device sends.
 *
 * @param rowsPerFrame the rows that it records in one interval
 * @param interval from one flush to the next. Each seals a frame of readings
 * @param flushesPerMessage 1 if it sends each flush
 */
record DeviceLoad(int channels, int rowsPerFrame, Duration interval, int flushesPerMessage, Coder coder) {
    long values(long flushes) {
        return flushes * rowsPerFrame * channels;
    }

    /** How many times a device flushes in the given time, rounded up. */
    int flushesIn(Duration time) {
        return Math.toIntExact((time.toMillis() + interval.toMillis() - 1) / interval.toMillis());
    }

    int flushesPerSegment() {
        return (EncoderOptions.defaults().segmentRows() + rowsPerFrame - 1) / rowsPerFrame;
    }

    Duration sendInterval() {
        return interval.multipliedBy(flushesPerMessage);
    }

    /** An agent asks for an ack with one message in so many. */
    int messagesPerAck() {
        long byTime = Math.round(
                (double) LinkCosts.ASK_SECONDS / (double) sendInterval().toSeconds());
        return (int) Math.max(1, Math.min(LinkCosts.ASK_MESSAGES, byTime));
    }
}
