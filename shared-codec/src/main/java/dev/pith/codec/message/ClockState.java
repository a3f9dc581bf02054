package dev.pith.codec.message;

/** How far the times that a device's clock gave to a run's rows can be trusted. */
public enum ClockState {
    /** Nothing has confirmed the clock, and nothing has contradicted it. */
    UNVERIFIED(0),
    /** The device's time service or the gateway's clock has confirmed it. */
    VERIFIED(1),
    /** The clock was wrong by a known amount, and the run's shift gives the rows their true times. */
    REPAIRED(2),
    /** The clock was wrong, and by how much is not known. */
    WRONG(3);

    private final int code;

    ClockState(int code) {
        this.code = code;
    }

    /** The number that stands for this state in messages and in storage. */
    public int code() {
        return code;
    }

    public static ClockState ofCode(int code) {
        for (ClockState state : values()) {
            if (state.code == code) {
                return state;
            }
        }
        throw new IllegalArgumentException(code + " is not a clock state");
    }
}
