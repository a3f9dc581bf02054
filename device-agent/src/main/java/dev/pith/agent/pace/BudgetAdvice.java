package dev.pith.agent.pace;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Coder;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Frames;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.message.Message;
import dev.pith.io.protocol.LeanFrames;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Says what would make rows fit a budget, by coding a sample of them again with other settings. It changes nothing. */
public final class BudgetAdvice {
    /** The most values of the dearest stream that are coded again for each trial. */
    private static final int TRIAL_VALUES = 1 << 14;

    /** Advice aims this far under the limit, since tomorrow's rows are not today's. */
    private static final double MARGIN = 0.85;

    /** A bound beyond this share of a channel's range would leave little of it. */
    private static final double MAX_BOUND_SHARE = 0.25;

    /** One stream's part of the sample. */
    private static final class Sample {
        final FrameDecoder decoder;
        final List<Rows> frames = new ArrayList<>();
        long[] channelBits = {};
        long bytes;
        long values;

        Sample(long streamId) {
            decoder = new FrameDecoder(streamId);
        }

        StreamSchema schema() {
            return frames.get(0).schema();
        }
    }

    private BudgetAdvice() {}

    /**
     * Names the dearest channel, and settings that would fit. Empty if the frames hold no rows.
     *
     * @param frames consecutive ones of a run, from the start of a segment
     * @param share what the budget can carry of the bytes that rows now take
     */
    public static String of(long run, List<Message.Frame> frames, double share) {
        Map<Integer, Sample> streams = new LinkedHashMap<>();
        // Schemas and untaught models weigh far more in a short sample than in a month.
        boolean skipsKeyFrames = frames.stream().anyMatch(frame -> !Frames.isKeyFrame(frame.bytes(), 0));
        for (Message.Frame frame : frames) {
            add(
                    streams.computeIfAbsent(frame.stream(), number -> new Sample(Message.streamId(run, number))),
                    frame,
                    !(skipsKeyFrames && Frames.isKeyFrame(frame.bytes(), 0)));
        }
        long total = streams.values().stream().mapToLong(stream -> stream.bytes).sum();
        return streams.values().stream()
                .filter(stream -> stream.bytes > 0)
                .max(Comparator.comparingLong(stream -> stream.bytes))
                .map(dearest -> advise(dearest, total, share * MARGIN))
                .orElse("");
    }

    private static void add(Sample stream, Message.Frame frame, boolean counts) {
        Rows rows = new Rows();
        try {
            stream.decoder.decode(frame.bytes(), 0, frame.bytes().length, rows);
        } catch (FrameException e) {
            return; // Its segment began before the sample.
        }
        int channels = rows.schema().channels().size();
        stream.channelBits = stream.channelBits.length == channels ? stream.channelBits : new long[channels];
        for (int channel = 0; counts && channel < channels; channel++) {
            stream.channelBits[channel] += stream.decoder.channelBits(channel);
        }
        stream.bytes += counts ? LeanFrames.usualCost(frame.bytes().length) : 0;
        if (stream.values < TRIAL_VALUES) {
            stream.frames.add(rows);
            stream.values += (long) rows.size() * channels;
        }
    }

    private static String advise(Sample stream, long totalBytes, double share) {
        List<Channel> channels = stream.schema().channels();
        int dearest = IntStream.range(0, channels.size())
                .boxed()
                .max(Comparator.comparingLong(channel -> stream.channelBits[channel]))
                .orElse(0);
        String input = stream.schema().name();
        String name = channels.get(dearest).name();
        // What this stream may keep of its bytes, if the others stay as they are.
        double streamShare = 1 - (1 - share) * totalBytes / stream.bytes;
        String bound = streamShare > 0 ? boundThatFits(stream, dearest, streamShare) : "";
        String period = "period = \"" + periodThatFits(stream, streamShare > 0 ? streamShare : Math.max(share, 1e-6))
                + "\" on input " + input + (streamShare > 0 ? "" : ", and the other inputs slowed as much");
        return String.format(
                Locale.ROOT,
                "The dearest channel is %s of %s, with %.0f%%. It would fit with %s%s.",
                name,
                input,
                100.0 * stream.channelBits[dearest] / Byte.SIZE / totalBytes,
                bound.isEmpty() ? "" : "max-error = { \"" + name + "\" = " + bound + " }, or ",
                period);
    }

    /** The least of 1, 2, 5, 10 and so on, in any decade, that is enough. Empty if none is. */
    private static String boundThatFits(Sample stream, int channel, double share) {
        double low = Double.POSITIVE_INFINITY;
        double high = Double.NEGATIVE_INFINITY;
        for (Rows rows : stream.frames) {
            for (int row = 0; row < rows.size(); row++) {
                if (!rows.isMissing(row, channel) && Double.isFinite(rows.getDouble(row, channel))) {
                    low = Math.min(low, rows.getDouble(row, channel));
                    high = Math.max(high, rows.getDouble(row, channel));
                }
            }
        }
        double widest = (high - low) * MAX_BOUND_SHARE;
        if (!(widest > 0) || Double.isInfinite(widest)) {
            return "";
        }
        double goal = share * trialBytes(stream, stream.schema(), 1);
        List<BigDecimal> bounds = Stream.iterate(
                        roundUp(widest / 1e4),
                        bound -> bound.doubleValue() <= widest,
                        bound -> roundUp(bound.doubleValue() * 1.1))
                .toList();
        // A wider bound takes fewer bytes, and each trial holds up the uplink, so it bisects.
        int tooTight = -1;
        int enough = bounds.size();
        while (enough - tooTight > 1) {
            int middle = (tooTight + enough) / 2;
            List<Channel> channels = new ArrayList<>(stream.schema().channels());
            channels.set(
                    channel,
                    channels.get(channel).withMaxError(bounds.get(middle).doubleValue()));
            StreamSchema coarser =
                    new StreamSchema(stream.schema().name(), stream.schema().timeUnit(), channels);
            if (trialBytes(stream, coarser, 1) <= goal) {
                enough = middle;
            } else {
                tooTight = middle;
            }
        }
        return enough < bounds.size() ? bounds.get(enough).toPlainString() : "";
    }

    /** Rows that lie further apart differ more, and have a frame to fewer of them, so each costs more than it does. */
    private static String periodThatFits(Sample stream, double share) {
        long rows = stream.frames.stream().mapToLong(Rows::size).sum();
        Rows last = stream.frames.get(stream.frames.size() - 1);
        long span = last.time(last.size() - 1) - stream.frames.get(0).time(0);
        double periodMillis = Math.max(1e-3, stream.schema().timeUnit().toMicros(span) / 1e3 / Math.max(1, rows - 1));
        double goal = share * trialBytes(stream, stream.schema(), 1);
        int stride = (int) Math.min(Math.ceil(1 / share), Math.max(1, rows / 32.0));
        double bytesPerRow = (double) trialBytes(stream, stream.schema(), stride) * stride / rows;
        double millis = Math.max(1, periodMillis * bytesPerRow * rows / goal);
        return millis <= 500
                ? roundUp(millis).toPlainString() + "ms"
                : millis <= 50_000
                        ? roundUp(millis / 1e3).toPlainString() + "s"
                        : roundUp(Math.max(1, millis / 60e3)).toPlainString() + "m";
    }

    /** What every so-manyth row of the sample takes under a schema, in frames that are sealed at the same times. */
    private static long trialBytes(Sample stream, StreamSchema schema, int stride) {
        int most = stream.frames.stream().mapToInt(Rows::size).max().orElse(1);
        Coder coder = stream.decoder.coder();
        FrameEncoder encoder = new FrameEncoder(
                schema, 0, EncoderOptions.defaults().withCoder(coder).withMaxRowsPerFrame(most));
        Rows kept = new Rows(schema, most);
        byte[] out = new byte[encoder.maxFrameLength(most)];
        long bytes = 0;
        long count = 0;
        for (Rows rows : stream.frames) {
            kept.clear();
            for (int row = 0; row < rows.size(); row++) {
                if (count++ % stride == 0) {
                    kept.append(rows, row);
                }
            }
            bytes += kept.size() == 0 ? 0 : LeanFrames.usualCost(encoder.seal(kept, out, 0));
        }
        return bytes;
    }

    /** The next of 1, 2 and 5 times a power of ten. */
    private static BigDecimal roundUp(double value) {
        int decade = (int) Math.floor(Math.log10(value));
        int digit = BigDecimal.valueOf(value)
                .scaleByPowerOfTen(-decade)
                .setScale(0, RoundingMode.CEILING)
                .intValue();
        int step = digit <= 2 ? digit : digit <= 5 ? 5 : 10;
        return BigDecimal.valueOf(step).scaleByPowerOfTen(decade).stripTrailingZeros();
    }
}
