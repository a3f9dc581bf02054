package dev.pith.agent.sampling;

import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.Keeper;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.cli.UserException;
import java.io.IOException;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;

/** Gathers what a sensor reports into rows, and passes each on when the next begins or the read ends. */
final class RowBuilder implements Readings {
    private final SampledStream stream;
    private final Ticker ticker;
    private final Tally tally;
    private final RowSink sink;
    private final BooleanSupplier paused;

    /** Counts the sensor's calls, so that a slow read can be told from one that hangs. */
    private final AtomicLong progress = new AtomicLong();

    /** One stream's row, and the list of channels from which its schema was made. */
    private static final class Part {
        List<Channel> channels = List.of();
        Rows row = new Rows();
    }

    /** The one that was used the longest ago comes first. */
    private final Map<String, Part> parts = new LinkedHashMap<>(4, 0.75f, true);

    private final Set<String> refusedParts = new HashSet<>();

    private String partName = "";
    private String rowPart = "";
    private Rows row = new Rows();
    private boolean dated;
    private boolean faulted;
    private boolean ended;
    private long tickNanos;

    RowBuilder(SampledStream stream, Ticker ticker, Tally tally, RowSink sink, BooleanSupplier paused) {
        this.stream = stream;
        this.ticker = ticker;
        this.tally = tally;
        this.sink = sink;
        this.paused = paused;
    }

    /** Reads the sensor once. If that fails, the row that it had begun is dropped. */
    void read(Sensor sensor, long tick) throws IOException, InterruptedException {
        tickNanos = tick;
        faulted = false;
        row.clear();
        progress.incrementAndGet();
        sensor.read(this);
        passOn();
    }

    long progress() {
        return progress.get();
    }

    boolean hasEnded() {
        return ended;
    }

    @Override
    public void stream(String part) {
        partName = part;
    }

    @Override
    public void removeRefused(Set<String> known) {
        if (!refusedParts.isEmpty()) {
            refusedParts.forEach(known::remove);
            refusedParts.clear();
        }
    }

    @Override
    public void row(List<Channel> rowChannels) {
        rowAt(rowChannels, stream.input().isSelfPaced() ? ticker.nanos() : tickNanos);
    }

    @Override
    public void rowAt(List<Channel> rowChannels, long tickerNanos) {
        begin(rowChannels, tickerNanos, stream.input().timeUnit(), false);
    }

    @Override
    public void rowDated(List<Channel> rowChannels, long time, TimeUnit unit) {
        begin(rowChannels, time, unit, true);
    }

    @Override
    public void setLong(int channel, long value) {
        row.setLong(0, channel, value);
        progress.incrementAndGet();
    }

    @Override
    public void setDouble(int channel, double value) {
        row.setDouble(0, channel, value);
        progress.incrementAndGet();
    }

    @Override
    public void keepAlive() {
        progress.incrementAndGet();
    }

    @Override
    public void fault(String cause) {
        faulted = true;
        tally.error(State.FAILING, cause);
        progress.incrementAndGet();
    }

    @Override
    public void advise(String advice) {
        tally.advise(advice);
    }

    @Override
    public void retract(String advice, String reason) {
        tally.retract(advice, reason);
    }

    @Override
    public boolean isTrial() {
        return sink.keeper().isEmpty();
    }

    @Override
    public Optional<Keeper> keeper() {
        passOn(); // What is asked of the keeper concerns the row at hand too.
        return sink.keeper();
    }

    @Override
    public void missed(long rows) {
        tally.missed(rows);
    }

    @Override
    public void end() {
        ended = true;
    }

    @SuppressWarnings("ReferenceEquality") // The same list means the same channels, and comparing more would allocate.
    private void begin(List<Channel> rowChannels, long time, TimeUnit unit, boolean ownTime) {
        passOn();
        Part part = parts.computeIfAbsent(partName, name -> new Part());
        if (rowChannels != part.channels || unit != part.row.schema().timeUnit()) {
            StreamSchema schema = stream.schema(
                    partName.isEmpty() ? stream.name() : stream.name() + "." + partName, rowChannels, unit);
            if (part.channels.isEmpty() || !schema.equals(part.row.schema())) {
                part.row = new Rows(schema, 1);
            }
            part.channels = rowChannels;
        }
        if (parts.size() > MAX_STREAMS) {
            Iterator<Part> eldest = parts.values().iterator();
            sink.close(eldest.next().row.schema().name());
            eldest.remove();
        }
        row = part.row;
        rowPart = partName;
        dated = ownTime;
        row.append(time);
    }

    private void passOn() {
        if (row.size() > 0) {
            try {
                if (!paused.getAsBoolean()) {
                    sink.accept(row, dated);
                    tally.row(!faulted);
                }
            } catch (UserException refused) {
                fault(String.valueOf(refused.getMessage())); // The input's other streams may be fine.
                sink.close(row.schema().name());
                parts.remove(rowPart);
                refusedParts.add(rowPart);
            }
            row.clear();
        }
    }
}
