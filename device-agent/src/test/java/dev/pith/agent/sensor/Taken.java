package dev.pith.agent.sensor;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.io.text.NumberText;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/** All that a sensor has reported. */
public final class Taken implements Readings {
    public final List<Rows> rows = new ArrayList<>();
    public final List<String> faults = new ArrayList<>();
    public final List<String> advice = new ArrayList<>();
    public Optional<Keeper> keeper = Optional.empty();
    private String stream = "taken";
    public long missed;
    public int signsOfLife;
    public boolean ended;
    public boolean isTrial;

    /** What one read gives. */
    public static Taken from(Sensor sensor) throws IOException, InterruptedException {
        Taken taken = new Taken();
        sensor.read(taken);
        return taken;
    }

    /** Each row as text, such as "temperature=25.08 °C, humidity=missing". */
    public List<String> texts() {
        return rows.stream().map(Taken::text).toList();
    }

    public String text() {
        return String.join("\n", texts());
    }

    public double value(int channel) {
        return last().getDouble(0, channel);
    }

    public Rows last() {
        return rows.get(rows.size() - 1);
    }

    private static String text(Rows row) {
        List<String> cells = new ArrayList<>();
        for (Channel channel : row.schema().channels()) {
            int index = cells.size();
            String value = row.isMissing(0, index) ? "missing" : NumberText.of(row, 0, index) + " " + channel.unit();
            cells.add(channel.name() + "=" + value.strip());
        }
        String stream = row.schema().name();
        return (stream.equals("taken") ? "" : stream + ": ") + String.join(", ", cells);
    }

    @Override
    public void keepAlive() {
        signsOfLife++;
    }

    @Override
    public void stream(String part) {
        stream = part.isEmpty() ? "taken" : part;
    }

    @Override
    public void advise(String text) {
        if (!advice.contains(text)) {
            advice.add(text);
        }
    }

    @Override
    public void retract(String text, String reason) {
        advice.remove(text);
    }

    @Override
    public boolean isTrial() {
        return isTrial;
    }

    @Override
    public Optional<Keeper> keeper() {
        return keeper;
    }

    @Override
    public void row(List<Channel> channels) {
        rowAt(channels, 0);
    }

    @Override
    public void rowAt(List<Channel> channels, long tickerNanos) {
        begin(channels, tickerNanos, TimeUnit.NANOSECONDS);
    }

    @Override
    public void rowDated(List<Channel> channels, long time, TimeUnit unit) {
        begin(channels, time, unit);
    }

    private void begin(List<Channel> channels, long time, TimeUnit unit) {
        boolean same = !rows.isEmpty()
                && last().schema().name().equals(stream)
                && last().schema().timeUnit() == unit
                && last().schema().channels().equals(channels);
        rows.add(new Rows(same ? last().schema() : new StreamSchema(stream, unit, channels), 1));
        last().append(time);
    }

    @Override
    public void setLong(int channel, long value) {
        last().setLong(0, channel, value);
    }

    @Override
    public void setDouble(int channel, double value) {
        last().setDouble(0, channel, value);
    }

    @Override
    public void fault(String cause) {
        faults.add(cause);
    }

    @Override
    public void missed(long count) {
        missed += count;
    }

    @Override
    public void end() {
        ended = true;
    }
}
