package dev.pith.agent.clock;

import dev.pith.codec.message.ClockState;
import dev.pith.codec.message.Report;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.concurrent.TimeUnit;

/**
 * The wall clock between two steps: a fixed offset from the monotonic clock, and what is known of its truth. Since
 * every row of a run is timed by one offset, one shift repairs them all.
 */
public final class Timeline {
    /** What a verdict rests on, weakest first. Only a stronger basis overturns it. The names are stored. */
    enum Basis {
        GUESS,
        GATEWAY,
        TIME_SERVICE
    }

    private static final long NANOS_PER_MILLI = 1_000_000;

    private final long era;
    private final long offsetMillis;
    private ClockState state;
    private Basis basis = Basis.GUESS;
    private long shiftMillis;
    private long revision = 1;

    Timeline(long era, long offsetMillis, ClockState state) {
        this.era = era;
        this.offsetMillis = offsetMillis;
        this.state = state;
    }

    /** For rows whose timeline was lost with its file. */
    public static Timeline unknown() {
        return new Timeline(0, 0, ClockState.UNVERIFIED);
    }

    /** The time, as recorded, of a reading of the monotonic clock. Any thread may ask. */
    public long timeOf(long monotonicNanos, TimeUnit unit) {
        if (unit == TimeUnit.SECONDS) {
            return Math.floorDiv(timeOf(monotonicNanos, TimeUnit.MILLISECONDS), 1000);
        }
        return Math.floorDiv(monotonicNanos, unit.toNanos(1)) + unit.convert(offsetMillis, TimeUnit.MILLISECONDS);
    }

    public ClockState state() {
        return state;
    }

    public long shiftMillis() {
        return shiftMillis;
    }

    /** Starts at 1, and rises with each change to the state or the shift. */
    public long revision() {
        return revision;
    }

    /** Whether something learnt in this era could still change the verdict. */
    public boolean isOpenIn(long presentEra) {
        return era == presentEra && basis != Basis.TIME_SERVICE;
    }

    public void write(DataOutput out) throws IOException {
        out.writeLong(era);
        out.writeLong(offsetMillis);
        out.writeByte(state.code());
        out.writeUTF(basis.name());
        out.writeLong(shiftMillis);
        out.writeLong(revision);
    }

    public static Timeline read(DataInput in) throws IOException {
        Timeline timeline = new Timeline(in.readLong(), in.readLong(), ClockState.ofCode(in.readByte()));
        timeline.basis = Basis.valueOf(in.readUTF());
        timeline.shiftMillis = in.readLong();
        timeline.revision = in.readLong();
        return timeline;
    }

    static long millis(long nanos) {
        return Math.floorDiv(nanos, NANOS_PER_MILLI);
    }

    long era() {
        return era;
    }

    long offsetMillis() {
        return offsetMillis;
    }

    Basis basis() {
        return basis;
    }

    /** Returns whether anything changed. */
    boolean judge(ClockState newState, long newShiftMillis, Basis newBasis) {
        if (Math.abs(newShiftMillis) > Report.MAX_SHIFT_MILLIS) {
            return judge(ClockState.WRONG, 0, newBasis);
        }
        boolean revised = newState != state || newShiftMillis != shiftMillis;
        boolean changed = revised || newBasis != basis;
        state = newState;
        shiftMillis = newShiftMillis;
        basis = newBasis;
        revision += revised ? 1 : 0;
        return changed;
    }
}
