package dev.pith.io.protocol;

/** What the link charges beside a payload, with MQTT, TLS, TCP and IP. {@code pith bench link} measures these. */
public final class LinkCosts {
    /** A payload that fits in one packet, and TCP's acknowledgement of it. */
    public static final int MESSAGE_BYTES = 151;

    /** A message that asks for an ack and that ack, without the frames. */
    public static final int EXCHANGE_BYTES = 300;

    public static final int PING_BYTES = 236;

    /** A ping that shares a message's packet, and its answer. */
    public static final int RIDING_PING_BYTES = 78;

    /** Connecting, logging in, subscribing and hanging up. */
    public static final int CONNECTION_BYTES = 3_300;

    /** What a long payload grows by: the headers of its further packets, and an acknowledgement for every two. */
    public static final double BULK_FACTOR = 1.055;

    // In steady state an ack is asked for only after so much time, or so many messages.
    public static final int ASK_SECONDS = 300;
    public static final int ASK_MESSAGES = 30;

    /** The part of a data budget that an agent plans to spend, if it keeps no reserve for {@code send-when}. */
    public static final double PLANNED_SHARE = 0.94;

    private LinkCosts() {}

    /** Whether a pause between sends costs less offline than in pings. */
    public static boolean paysToHangUp(double pauseSeconds, double keepAliveSeconds) {
        return pingBytes(pauseSeconds, keepAliveSeconds) > CONNECTION_BYTES;
    }

    /** What one send and the pause before it cost, beside the frames. */
    public static double sendBytes(double pauseSeconds, double keepAliveSeconds) {
        return Math.min(EXCHANGE_BYTES + CONNECTION_BYTES, connectedSendBytes(pauseSeconds, keepAliveSeconds));
    }

    /** Likewise, for a device that never hangs up. */
    public static double connectedSendBytes(double pauseSeconds, double keepAliveSeconds) {
        double asking = Math.min(1, Math.max(pauseSeconds / ASK_SECONDS, 1.0 / ASK_MESSAGES));
        // An ack shows that the connection lives as well as a ping does.
        double checking = Math.max(0, 1 / Math.ceil(uncheckedSeconds(pauseSeconds) / pauseSeconds) - asking);
        return MESSAGE_BYTES
                + asking * (EXCHANGE_BYTES - MESSAGE_BYTES)
                + checking * RIDING_PING_BYTES
                + pingBytes(pauseSeconds, keepAliveSeconds);
    }

    /** How long messages at this pace may go unanswered before a ping rides with one. */
    public static double uncheckedSeconds(double pauseSeconds) {
        return Math.max(15, Math.min(90, 5.5 * pauseSeconds));
    }

    private static double pingBytes(double pauseSeconds, double keepAliveSeconds) {
        return keepAliveSeconds <= 0 ? 0 : PING_BYTES * Math.floor(pauseSeconds / keepAliveSeconds);
    }
}
