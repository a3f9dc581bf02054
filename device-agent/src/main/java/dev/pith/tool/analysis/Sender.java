package dev.pith.tool.analysis;

import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.Message;
import dev.pith.io.csv.JsonSize;
import dev.pith.io.protocol.LinkCosts;
import dev.pith.io.protocol.Tariff;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What a device's rows take, and so what it pays at any send interval. Pith and JSON get the same link: MQTT 5 over
 * TLS, with the same pings, the same acks, and hanging up where that is cheaper.
 *
 * @param loneBytesPerSecond the rows, if each message holds one frame
 * @param packedBytesPerSecond the rows, if each message holds several frames and so their lengths
 * @param frameSeconds the time from one frame to the next
 * @param envelopeBytes what a message has beside its frames
 */
record Sender(double loneBytesPerSecond, double packedBytesPerSecond, double frameSeconds, int envelopeBytes) {
    /** The agent's default. Rows become frames at this interval, however seldom they are sent. */
    static final int FLUSH_SECONDS = 10;

    private static final double MONTH_SECONDS = Duration.ofDays(30).toSeconds();
    private static final Tariff TARIFF = new Tariff(600, Message.MAX_BYTES);
    private static final int PACKET_PAYLOAD_BYTES = 1448;

    /** A lean message's first byte and its check. */
    private static final int LEAN_ENVELOPE_BYTES = 5;

    static Sender pith(FrameSizer frames, double periodSeconds, int flushSeconds) {
        double frameSeconds = Math.max(periodSeconds, Math.min(flushSeconds, frames.fullFrameRows() * periodSeconds));
        FrameSizer.RowBytes row = frames.bytesARow(frameSeconds / periodSeconds, periodSeconds);
        return new Sender(row.lone() / periodSeconds, row.packed() / periodSeconds, frameSeconds, LEAN_ENVELOPE_BYTES);
    }

    static Sender json(Rows rows, double periodSeconds) {
        double bytesPerSecond = (double) JsonSize.of(rows) / rows.size() / periodSeconds;
        return new Sender(bytesPerSecond, bytesPerSecond, periodSeconds, 0);
    }

    /** A month of the rows alone. */
    double rowMegabytes(double sendSeconds) {
        return bytesPerSecond(sendSeconds) * MONTH_SECONDS / 1e6;
    }

    /** A month of the rows and their transport. Nothing is sent while there is no new frame. */
    double megabytes(double sendSeconds) {
        double seconds = Math.max(sendSeconds, frameSeconds);
        double payload = bytesPerSecond(seconds) * seconds + envelopeBytes;
        double carried = payload > PACKET_PAYLOAD_BYTES ? TARIFF.carriedBytes(payload) : payload;
        return (carried + TARIFF.sendBytes(seconds)) / seconds * MONTH_SECONDS / 1e6;
    }

    /** The interval that an agent settles on under a budget, or null if the rows do not fit it. */
    @Nullable
    Double affordableSeconds(long budgetBytes) {
        double seconds = TARIFF.affordablePauseSeconds(
                budgetBytes * LinkCosts.PLANNED_SHARE / MONTH_SECONDS, packedBytesPerSecond);
        return seconds > Tariff.MAX_PAUSE_SECONDS ? null : Math.ceil(seconds / FLUSH_SECONDS) * FLUSH_SECONDS;
    }

    double leastBudgetMegabytes() {
        return TARIFF.leastBytesPerSecond(packedBytesPerSecond) * MONTH_SECONDS / LinkCosts.PLANNED_SHARE / 1e6;
    }

    private double bytesPerSecond(double sendSeconds) {
        return sendSeconds > frameSeconds ? packedBytesPerSecond : loneBytesPerSecond;
    }
}
