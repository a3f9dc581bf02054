package dev.pith.agent.clock;

/** What the machine knows of time. */
public interface Clocks {
    /** Never steps, and means the same in every process of one {@link #era}. */
    long monotonicNanos();

    long wallMillis();

    /** The wall time at which the machine's time service last reached a server, or 0 if that is not known. */
    long lastSynchronizedMillis();

    /** Whether a time service runs that leaves no such mark. */
    default boolean hasSilentService() {
        return false;
    }

    /** Changes when the monotonic clock loses track of real time: at each boot, and after a suspend. */
    long era();
}
