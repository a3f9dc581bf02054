package dev.pith.codec.support;

import dev.pith.codec.frame.Channel;
import dev.pith.codec.frame.EncoderOptions;
import dev.pith.codec.frame.FrameDecoder;
import dev.pith.codec.frame.FrameEncoder;
import dev.pith.codec.frame.FrameException;
import dev.pith.codec.frame.Rows;
import dev.pith.codec.frame.StreamSchema;
import dev.pith.codec.frame.ValueType;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.concurrent.TimeUnit;

/** Simulated rows in plain arrays, and the way from there to frames and back. */
public final class Recording {
    public static final long STREAM_ID = 0x5049_5448;

    public final List<Channel> channels = new ArrayList<>();
    public final List<long[]> cells = new ArrayList<>();
    public final List<boolean[]> missing = new ArrayList<>();
    public final long[] times;

    /** Rows a second apart, without channels so far. */
    public Recording(int rows) {
        times = new long[rows];
        Arrays.setAll(times, row -> 1_700_000_000_000L + 1000L * row);
    }

    public static Recording of(int rows, Signal... signals) {
        Recording recording = new Recording(rows);
        for (Signal signal : signals) {
            recording.add(signal, recording.channels.size());
        }
        return recording;
    }

    /** Any clock, a few channels that may switch kind, hold their values, follow a neighbour and have gaps. */
    public static Recording random(long seed, int maxRows) {
        Random random = new Random(seed * 0x9E37_79B9_7F4A_7C15L);
        Recording recording = new Recording(1 + random.nextInt(maxRows));
        recording.disturbClock(random, random.nextInt(5));
        long sharedSeed = random.nextLong();
        for (int channel = 0, count = 1 + random.nextInt(5); channel < count; channel++) {
            Signal signal = pick(random);
            recording.add(signal, random.nextBoolean() ? sharedSeed : random.nextLong());
            long[] column = recording.cells.get(channel);
            if (random.nextInt(3) == 0) {
                int from = random.nextInt(column.length);
                System.arraycopy(pick(random).cells(seed, column.length), from, column, from, column.length - from);
            }
            recording.hold(channel, random, new double[] {0, 0, 0.5, 0.9, 0.998}[random.nextInt(5)]);
            recording.punch(channel, random, new double[] {0, 0, 0.01, 0.5, 1}[random.nextInt(5)]);
        }
        return recording;
    }

    public Recording add(Signal signal, long seed) {
        String name = "c" + channels.size();
        Channel channel = signal.isDouble ? Channel.ofDouble(name, "") : Channel.ofInteger(name, "");
        return add(channel, signal.cells(seed, times.length));
    }

    public Recording add(Channel channel, long[] values) {
        channels.add(channel);
        cells.add(values);
        missing.add(new boolean[times.length]);
        return this;
    }

    /** Makes a channel repeat its last value with this probability. */
    public void hold(int channel, Random random, double probability) {
        long[] column = cells.get(channel);
        for (int row = 1; row < column.length; row++) {
            column[row] = random.nextDouble() < probability ? column[row - 1] : column[row];
        }
    }

    /** Starts a gap in a channel with this probability. Most gaps last a few rows. */
    public void punch(int channel, Random random, double probability) {
        boolean[] gaps = missing.get(channel);
        for (int row = 0; row < gaps.length; row++) {
            gaps[row] = random.nextDouble() < probability || (row > 0 && gaps[row - 1] && random.nextBoolean());
        }
    }

    /** 0 leaves the clock steady. Then come jitter, bursts, steps either way, and any times at all. */
    public void disturbClock(Random random, int kind) {
        for (int row = 1; row < times.length; row++) {
            times[row] = switch (kind) {
                case 0 -> times[row];
                case 1 -> times[row] + random.nextInt(9);
                case 2 -> times[row - 1] + (random.nextInt(3) == 0 ? 0 : 15 + random.nextInt(2));
                case 3 -> times[row - 1] + (random.nextInt(50) == 0 ? random.nextInt() : 60_000);
                default -> random.nextLong();
            };
        }
    }

    public StreamSchema schema() {
        return new StreamSchema("simulated", TimeUnit.MILLISECONDS, channels);
    }

    /** Replaces a batch's contents with so many rows from {@code from}. */
    public void fill(Rows rows, int from, int count) {
        rows.clear();
        rows.append(times, from, count);
        for (int channel = 0; channel < channels.size(); channel++) {
            for (int row = 0; row < count; row++) {
                long cell = cells.get(channel)[from + row];
                if (missing.get(channel)[from + row]) {
                    rows.setMissing(row, channel);
                } else if (channels.get(channel).type() == ValueType.DOUBLE) {
                    rows.setDouble(row, channel, Double.longBitsToDouble(cell));
                } else {
                    rows.setLong(row, channel, cell);
                }
            }
        }
    }

    /** Seals full frames of the options' size. */
    public List<byte[]> encode(EncoderOptions options) {
        int size = options.maxRowsPerFrame();
        FrameEncoder encoder = new FrameEncoder(schema(), STREAM_ID, options);
        Rows rows = new Rows(schema(), size);
        List<byte[]> frames = new ArrayList<>();
        for (int from = 0; from < times.length; from += size) {
            fill(rows, from, Math.min(size, times.length - from));
            // No more room than promised, and none of it clean.
            byte[] out = new byte[3 + encoder.maxFrameLength(rows.size())];
            Arrays.fill(out, (byte) 0xA5);
            frames.add(Arrays.copyOfRange(out, 3, 3 + encoder.seal(rows, out, 3)));
        }
        return frames;
    }

    /** Each row as its time and its cells, with null for missing. */
    public List<List<Long>> rows() {
        Rows rows = new Rows(schema(), times.length);
        fill(rows, 0, times.length);
        return rowsOf(rows);
    }

    public static List<List<Long>> rowsOf(Rows rows) {
        List<List<Long>> all = new ArrayList<>();
        List<Channel> channels = rows.schema().channels();
        for (int row = 0; row < rows.size(); row++) {
            List<Long> line = new ArrayList<>(List.of(rows.time(row)));
            for (int channel = 0; channel < channels.size(); channel++) {
                if (rows.isMissing(row, channel)) {
                    line.add(null);
                } else if (channels.get(channel).type() == ValueType.DOUBLE) {
                    line.add(Double.doubleToRawLongBits(rows.getDouble(row, channel)));
                } else {
                    line.add(rows.getLong(row, channel));
                }
            }
            all.add(line);
        }
        return all;
    }

    public static List<List<Long>> decode(List<byte[]> frames) throws FrameException {
        FrameDecoder decoder = new FrameDecoder(STREAM_ID);
        Rows rows = new Rows();
        List<List<Long>> all = new ArrayList<>();
        for (byte[] frame : frames) {
            decoder.decode(frame, 0, frame.length, rows);
            all.addAll(rowsOf(rows));
        }
        return all;
    }

    public static int length(List<byte[]> frames) {
        return frames.stream().mapToInt(frame -> frame.length).sum();
    }

    private static Signal pick(Random random) {
        return List.of(Signal.values()).get(random.nextInt(Signal.values().length));
    }
}
