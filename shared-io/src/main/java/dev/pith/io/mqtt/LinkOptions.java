package dev.pith.io.mqtt;

import java.time.Duration;
import java.util.List;

/**
 * What a link is for.
 *
 * @param name begins the client identifier. A random ending keeps two processes of one name from evicting each other
 * @param filters what to subscribe to on each connection, at QoS 1; a message sent at QoS 0 still arrives at QoS 0
 * @param isMetered whether the link is paid by the byte
 * @param watchful whether to ping so often, whatever the keep-alive, that a dead connection is found within a minute
 * @param keepsSession whether the broker holds QoS 1 messages while the link is away. The name is then the identifier
 */
public record LinkOptions(
        String name, List<String> filters, boolean isMetered, boolean watchful, boolean keepsSession) {
    private static final Duration FREE_BACKOFF = Duration.ofSeconds(5);
    private static final Duration METERED_BACKOFF = Duration.ofMinutes(10);

    /** Options for a link whose bytes are free, which therefore tries again within five seconds. */
    public static LinkOptions named(String name) {
        return new LinkOptions(name, List.of(), false, false, false);
    }

    public LinkOptions subscribing(String... topicFilters) {
        return new LinkOptions(name, List.of(topicFilters), isMetered, watchful, keepsSession);
    }

    /** For a link that is paid by the byte, where a handshake costs kilobytes: pauses grow to ten minutes. */
    public LinkOptions metered() {
        return new LinkOptions(name, filters, true, watchful, keepsSession);
    }

    /** For a gateway, whose link is fast and cheap, and which hears nothing from any device while it is dead. */
    public LinkOptions watched() {
        return new LinkOptions(name, filters, isMetered, true, keepsSession);
    }

    /** For a link that only subscribes. Its name must be its own, and the same at each start. */
    public LinkOptions keepingSession() {
        return new LinkOptions(name, filters, isMetered, watchful, true);
    }

    /** The longest pause between attempts to connect. */
    Duration longestBackoff() {
        return isMetered ? METERED_BACKOFF : FREE_BACKOFF;
    }
}
