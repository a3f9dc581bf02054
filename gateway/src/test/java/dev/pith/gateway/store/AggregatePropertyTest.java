package dev.pith.gateway.store;

import static java.time.temporal.ChronoUnit.DAYS;
import static java.time.temporal.ChronoUnit.HOURS;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Message;
import dev.pith.codec.message.Report;
import dev.pith.gateway.ingest.Incoming;
import dev.pith.gateway.ingest.Ingest;
import dev.pith.gateway.ingest.IngestLimits;
import dev.pith.gateway.query.AggregateQuery;
import dev.pith.gateway.query.TimeRange;
import dev.pith.gateway.query.Window;
import dev.pith.gateway.store.PlainAggregates.Reading;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.UnaryOperator;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Random histories go through the real ingest, and random queries must equal a plain computation. */
@ParameterizedClass
@EnumSource(StoreFixture.Engine.class)
class AggregatePropertyTest extends StoreFixture {
    private record Span(String length, String zone, UnaryOperator<ZonedDateTime> start) {}

    private static final List<Span> SPANS = List.of(
            new Span("7s", "UTC", time -> time.withNano(0).minusSeconds(Math.floorMod(time.toEpochSecond(), 7))),
            new Span("15m", "UTC", time -> time.truncatedTo(HOURS).plusMinutes(time.getMinute() / 15 * 15L)),
            new Span("1h", "Europe/Berlin", time -> time.truncatedTo(HOURS)),
            new Span("1h", "Asia/Kathmandu", time -> time.truncatedTo(HOURS)),
            new Span("1d", "UTC", time -> time.truncatedTo(DAYS)),
            new Span("1d", "America/New_York", time -> time.truncatedTo(DAYS)),
            new Span("1w", "Europe/Berlin", time -> time.with(DayOfWeek.MONDAY).truncatedTo(DAYS)),
            new Span("1mo", "Australia/Sydney", time -> time.withDayOfMonth(1).truncatedTo(DAYS)));

    private static final List<Channel> TYPES =
            List.of(Channel.ofInteger("v", ""), Channel.ofDecimal("v", "", 2), Channel.ofDouble("v", ""));

    private static final long[] STEPS_MILLIS = {100, 1_000, 60_000, 1_800_000};

    private Random random;
    private Ingest ingest;

    AggregatePropertyTest(Engine engine) {
        super(engine);
    }

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3})
    void lateRepeatedAndRetimedRowsAddUpAsAPlainComputationDoes(long seed) throws IOException {
        random = new Random(engine == Engine.SQLITE ? seed : -seed);
        ingest = new Ingest(store, IngestLimits.DEFAULT, InstantSource.system());
        List<List<Reading>> fleet = List.of(history("a"), history("b"));

        for (int round = 0; round < 2 * SPANS.size(); round++) {
            if (round == SPANS.size()) {
                store.catchUp();
            }
            Span span = SPANS.get(round % SPANS.size());
            boolean wholeFleet = random.nextBoolean();
            TimeRange range = random.nextInt(3) == 0 ? TimeRange.ALL : rangeWithin(fleet.get(0));
            Window window = Window.parse(span.length(), span.zone());
            new PlainAggregates(wholeFleet ? fleet : fleet.subList(0, 1), millis -> startOf(span, millis), range)
                    .assertMatch(
                            readings.aggregate(new AggregateQuery(wholeFleet ? null : "a", null, "v", window, range)),
                            "seed " + seed + ", round " + round);
        }
    }

    private static long startOf(Span span, long millis) {
        ZonedDateTime time = Instant.ofEpochMilli(millis).atZone(ZoneId.of(span.zone()));
        return span.start().apply(time).toInstant().toEpochMilli();
    }

    private TimeRange rangeWithin(List<Reading> stream) {
        long one = stream.get(random.nextInt(stream.size())).millis();
        long other = stream.get(random.nextInt(stream.size())).millis();
        return new TimeRange(Math.min(one, other), Math.max(one, other));
    }

    /** A few runs, each with its own type, pace and board, whose times overlap. Returns the true readings. */
    private List<Reading> history(String device) throws IOException {
        List<Reading> truth = new ArrayList<>();
        for (long run = 1; run <= 3; run++) {
            Channel channel = TYPES.get(random.nextInt(TYPES.size()));
            List<Reading> recorded = new ArrayList<>();
            List<Message.Frame> frames = record(run, channel, recorded);
            int origin = run == 3 ? random.nextInt(2) : 0;
            deliver(device, run, frames, report(origin, 0, 0, 0));
            if (random.nextBoolean()) {
                store.catchUp();
            }
            long shift = random.nextBoolean() ? random.nextInt(200_000_000) - 100_000_000 : 0;
            long total = random.nextBoolean() ? frames.size() : 0;
            process(device, new Message(run, frames.size(), report(origin, 1, shift, total), List.of()));
            recorded.forEach(reading -> truth.add(new Reading(reading.millis() + shift, reading.value())));
        }
        return truth;
    }

    private List<Message.Frame> record(long run, Channel channel, List<Reading> recorded) {
        Rows rows = new Rows(Sender.schema(Channel.ofInteger("other", ""), channel), 300);
        EncoderOptions options =
                EncoderOptions.defaults().withMaxRowsPerFrame(300).withSegmentRows(700);
        FrameEncoder encoder = new FrameEncoder(rows.schema(), Message.streamId(run, 0), options);
        byte[] buffer = new byte[encoder.maxFrameLength(300)];
        List<Message.Frame> frames = new ArrayList<>();
        long stepMillis = STEPS_MILLIS[random.nextInt(STEPS_MILLIS.length)];
        long time = START + 7 * 24 * HOUR + random.nextInt(10_000_000);
        long counter = random.nextBoolean() ? 0 : 1L << 60;
        for (int frame = 2 + random.nextInt(14); frame > 0; frame--) {
            rows.clear();
            time -= random.nextInt(8) == 0 ? 500 * stepMillis : 0;
            while (!rows.isFull()) {
                time += random.nextInt(20) == 0 ? 0 : stepMillis;
                counter = random.nextInt(200) == 0 ? random.nextInt(50) - 10 : counter + random.nextInt(5);
                int row = rows.append(time);
                if (random.nextInt(10) > 0) {
                    recorded.add(new Reading(time, set(rows, row, channel, counter)));
                }
            }
            frames.add(new Message.Frame(0, Arrays.copyOf(buffer, encoder.seal(rows, buffer, 0))));
        }
        return frames;
    }

    private Number set(Rows rows, int row, Channel channel, long counter) {
        if (channel.equals(TYPES.get(2))) {
            double value = random.nextInt(100) == 0 ? (random.nextInt(3) - 1) / 0.0 : (double) counter / 3.6;
            rows.setDouble(row, 1, value);
            return value;
        }
        rows.setLong(row, 1, counter);
        return BigDecimal.valueOf(counter, channel.scale());
    }

    /** Each frame arrives in its turn, amid others that come too early or again. */
    private void deliver(String device, long run, List<Message.Frame> frames, Report report) throws IOException {
        for (int next = 0; next < frames.size(); next++) {
            for (int place : new int[] {random.nextInt(frames.size()), next}) {
                process(device, new Message(run, place, report, frames.subList(place, place + 1)));
            }
        }
    }

    private static Report report(int origin, long revision, long shift, long totalFrames) {
        ClockState clock = shift == 0 ? ClockState.VERIFIED : ClockState.REPAIRED;
        return new Report(origin, revision, clock, shift, totalFrames, 0, 0, 0, 10);
    }

    private void process(String device, Message message) throws IOException {
        ingest.process(List.of(new Incoming(device, message.toBytes())));
    }
}
