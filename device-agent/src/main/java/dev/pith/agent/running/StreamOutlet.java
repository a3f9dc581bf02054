package dev.pith.agent.running;

import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.recorder.RowTooWideException;
import dev.pith.agent.recorder.StreamOptions;
import dev.pith.agent.recorder.StreamWriter;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.settings.SendWhen;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One stream of an input in the recorder. It follows the stream's channels and settings as they change. */
final class StreamOutlet {
    private static final Logger LOG = LoggerFactory.getLogger(RecorderSink.class);
    private static final long ROOM_POLL_NANOS = 1_000_000;

    private final Recorder recorder;
    private final Ticker ticker;
    private final Runnable sendNow;
    private final WideStream wide = new WideStream(this::open);
    private volatile SendWhen sendWhen;
    private StreamSettings settings;

    /** Null while the input is too wide to be recorded with all its channels. */
    private @Nullable StreamWriter writer;

    private volatile @Nullable StreamSchema schema;
    private boolean ownTimes;
    private boolean isOpen;

    StreamOutlet(Recorder recorder, StreamSettings settings, Ticker ticker, Runnable sendNow) {
        this.ticker = ticker;
        this.sendNow = sendNow;
        this.sendWhen = new SendWhen(settings.sendWhen());
        this.recorder = recorder;
        this.settings = settings;
    }

    /** Returns false if the thread was interrupted while the row waited for room. */
    boolean accept(Rows row, boolean dated, StreamSettings wanted) {
        follow(wanted);
        StreamWriter out = writerFor(row, dated);
        if (out == null) {
            recorder.dropRow();
            return true;
        }
        // A pipe can wait for the disk, where a sensor's tick cannot.
        boolean gaveUp = false;
        while (settings.stream().input().isSelfPaced() && !gaveUp && !out.hasRoom()) {
            LockSupport.parkNanos(ROOM_POLL_NANOS);
            gaveUp = Thread.currentThread().isInterrupted();
        }
        if (writer != null) {
            out.append(row);
        } else {
            wide.append(row, out);
        }
        if (!settings.sendWhen().isEmpty() && sendWhen.offer(row, ticker.nanos())) {
            sendNow.run();
        }
        return !gaveUp;
    }

    void whenSynced(Runnable action) {
        StreamWriter out = writer != null ? writer : wide.writer();
        if (out != null) {
            out.whenSynced(action);
        } else {
            action.run(); // The row is counted as dropped.
        }
    }

    void close() {
        if (writer != null) {
            writer.close();
        }
        wide.close();
        writer = null;
        isOpen = false;
    }

    void openEmpty() {
        StreamSchema empty = new StreamSchema(
                settings.stream().name(), TimeUnit.MILLISECONDS, List.of(Channel.ofInteger("none", "")));
        writer = recorder.stream(empty, settings.framing().applyTo(StreamOptions.sampled()));
    }

    /** Empty until the first row. Any thread may call. */
    List<String> channels() {
        StreamSchema known = schema;
        return known == null
                ? List.of()
                : known.channels().stream().map(Channel::name).toList();
    }

    /** Sends for a crossed limit that was held back, if its time has come. Any thread may call. */
    void pollLimits() {
        if (sendWhen.poll(ticker.nanos())) {
            sendNow.run();
        }
    }

    /** Opening the stream anew seals the rows so far as they were recorded. Other changes leave the stream's model alone. */
    @SuppressWarnings("ReferenceEquality") // Comparing more would allocate for each row.
    private void follow(StreamSettings wanted) {
        if (wanted == settings) {
            return;
        }
        if (!wanted.sendWhen().equals(settings.sendWhen())) {
            SendWhen changed = new SendWhen(wanted.sendWhen());
            Optional.ofNullable(schema).ifPresent(changed::follow);
            sendWhen = changed;
        }
        boolean codesAlike = wanted.framing().equals(settings.framing())
                && wanted.stream().maxErrors().equals(settings.stream().maxErrors());
        isOpen &= codesAlike;
        settings = wanted;
    }

    @SuppressWarnings("ReferenceEquality") // The sampler keeps one schema object for as long as it holds.
    private @Nullable StreamWriter writerFor(Rows row, boolean dated) {
        StreamSchema wanted = row.schema();
        if (!isOpen || wanted != schema || dated != ownTimes) {
            if (!isOpen || dated != ownTimes || writer == null || !writer.grow(withBounds(wanted))) {
                close();
            }
            ownTimes = dated;
            settings.mistakeGiven(wanted).ifPresent(LOG::warn);
            try {
                writer = writer != null ? writer : open(wanted);
            } catch (RowTooWideException e) {
                LOG.warn("{} Until then, a row with too many values is dropped and counted.", e.getMessage());
            }
            sendWhen.follow(wanted);
            schema = wanted;
            isOpen = true;
        }
        return writer != null ? writer : wide.writerFor(row);
    }

    private StreamWriter open(StreamSchema wanted) {
        StreamOptions usual = ownTimes ? StreamOptions.ownTimes() : StreamOptions.sampled();
        boolean isSplit = !wanted.name().equals(settings.stream().name());
        return recorder.stream(withBounds(wanted), settings.framing().applyTo(isSplit ? usual.amongMany() : usual));
    }

    private StreamSchema withBounds(StreamSchema wanted) {
        return settings.stream().schema(wanted.name(), wanted.channels(), wanted.timeUnit());
    }
}
