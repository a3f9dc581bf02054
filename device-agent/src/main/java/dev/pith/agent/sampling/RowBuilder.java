package dev.pith.agent.sampling;

import dev.pith.agent.sampling.InputStatus.State;
import dev.pith.agent.sensor.Readings;
import dev.pith.agent.sensor.Sensor;
import dev.pith.agent.sensor.Ticker;
import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;

/** Gathers what a sensor reports into rows, and passes each on when the next begins or the read ends. */
final class RowBuilder implements Readings {
    private final SampledStream stream;
    private final Ticker ticker;
    private final Tally tally;
    private final RowSink sink;

    /** Counts the sensor's calls, so that a slow read can be told from one that hangs. */
    private final AtomicLong progress = new AtomicLong();

    private List<Channel> channels = List.of();
    private Rows row = new Rows();
    private boolean dated;
    private boolean faulted;
    private boolean ended;
    private long tickNanos;

    RowBuilder(SampledStream stream, Ticker ticker, Tally tally, RowSink sink) {
        this.stream = stream;
        this.ticker = ticker;
        this.tally = tally;
        this.sink = sink;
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
    public void fault(String cause) {
        faulted = true;
        tally.error(State.FAILING, cause);
        progress.incrementAndGet();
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
        if (rowChannels != channels || unit != row.schema().timeUnit()) {
            StreamSchema schema = stream.schema(rowChannels, unit);
            if (channels.isEmpty() || !schema.equals(row.schema())) {
                row = new Rows(schema, 1);
            }
            channels = rowChannels;
        }
        dated = ownTime;
        row.append(time);
    }

    private void passOn() {
        if (row.size() > 0) {
            sink.accept(row, dated);
            row.clear();
            tally.row(!faulted);
        }
    }
}
