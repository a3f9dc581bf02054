package dev.pith.agent.running;

import dev.pith.agent.recorder.Recorder;
import dev.pith.agent.sampling.RowSink;
import dev.pith.agent.sensor.Keeper;
import dev.pith.agent.sensor.Ticker;
import dev.pith.agent.settings.StreamSettings;
import dev.pith.codec.frame.Rows;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Hands an input's rows to the recorder, through an outlet for each of its streams. */
final class RecorderSink implements RowSink, Keeper {
    private static final Logger LOG = LoggerFactory.getLogger(RecorderSink.class);
    private static final long LEARNING_NANOS = TimeUnit.SECONDS.toNanos(20);

    private final Recorder recorder;
    private final Ticker ticker;
    private final Runnable sendNow;
    private final Map<String, StreamOutlet> outlets = new ConcurrentHashMap<>();
    private volatile StreamSettings settings;

    /** The streams that have had rows since {@link #whenSynced} was last called. */
    private final Set<StreamOutlet> written = new HashSet<>();

    /** Whether the input was stopped while its last row was waiting for room. */
    private boolean lostRow;

    private long checkNanos;
    private boolean hasCheckedLimits;

    RecorderSink(Recorder recorder, StreamSettings settings, Ticker ticker, Runnable sendNow) {
        this.recorder = recorder;
        this.settings = settings;
        this.ticker = ticker;
        this.sendNow = sendNow;
        this.checkNanos = ticker.nanos() + LEARNING_NANOS;
    }

    @Override
    public void accept(Rows row, boolean dated) {
        StreamOutlet outlet = outlet(row.schema().name());
        lostRow = !outlet.accept(row, dated, settings);
        written.add(outlet);
    }

    @Override
    public void close(String stream) {
        StreamOutlet outlet = outlets.remove(stream);
        if (outlet != null) {
            written.remove(outlet);
            outlet.close();
        }
    }

    @Override
    public Optional<Keeper> keeper() {
        return lostRow ? Optional.empty() : Optional.of(this);
    }

    @Override
    public int identity() {
        return 31 * recorder.origin() + settings.stream().name().hashCode();
    }

    @Override
    public void whenSynced(Runnable action) {
        AtomicInteger left = new AtomicInteger(written.size() + 1);
        Runnable countDown = () -> {
            if (left.decrementAndGet() == 0) {
                action.run();
            }
        };
        written.forEach(outlet -> outlet.whenSynced(countDown));
        written.clear();
        countDown.run();
    }

    @Override
    public void syncSoon() {
        recorder.syncSoon();
    }

    /** Opens the stream before its channels are known, so that its flush interval paces the link even with no rows. */
    void openEmpty() {
        outlet(settings.stream().name()).openEmpty();
    }

    /** Has the next row go by other settings. Any thread may call. */
    void change(StreamSettings changed) {
        settings = changed;
    }

    /** Empty until the first row, and for an input that may yet add some. Any thread may call. */
    List<String> fixedChannels() {
        StreamOutlet own = outlets.get(settings.stream().name());
        return own == null || settings.stream().input().isSelfPaced() ? List.of() : own.channels();
    }

    /** Sends for a crossed limit that was held back, and warns of one that can never be. For the supervising thread. */
    void pollLimits() {
        outlets.values().forEach(StreamOutlet::pollLimits);
        if (!hasCheckedLimits && settings.stream().input().isSelfPaced()) {
            checkLimits();
        }
    }

    /** An input that sets its own pace has told most of its channels a while after its first row. */
    private void checkLimits() {
        List<String> channels = outlets.values().stream()
                .flatMap(outlet -> outlet.channels().stream())
                .toList();
        checkNanos = channels.isEmpty() ? ticker.nanos() + LEARNING_NANOS : checkNanos;
        if (ticker.nanos() - checkNanos >= 0) {
            hasCheckedLimits = true;
            settings.mistakeAmong(channels)
                    .ifPresent(mistake -> LOG.warn("{} It has no effect unless the input gives it later.", mistake));
        }
    }

    private StreamOutlet outlet(String stream) {
        StreamOutlet outlet = outlets.get(stream);
        if (outlet == null) {
            outlet = new StreamOutlet(recorder, settings, ticker, sendNow);
            outlets.put(stream, outlet);
        }
        return outlet;
    }
}
