package dev.pith.io.protocol;

import dev.pith.codec.message.Message;
import dev.pith.io.protocol.UpMessage.Fragment;
import java.io.ByteArrayOutputStream;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Puts together frames that were too long for one message. A run has at most one on its way. They are in memory only:
 * an ack says how much is here, so whatever is forgotten is sent again.
 *
 * @param <K> what tells one run from another
 */
public final class Fragments<K> {
    private static final long MAX_BYTES = 16 << 20;
    private static final int BOOKKEEPING_BYTES = 256;

    private record Partial(long index, int stream, int frameLength, ByteArrayOutputStream bytes) {
        long cost() {
            return 2L * bytes.size() + BOOKKEEPING_BYTES;
        }
    }

    /** The one that has waited longest comes first, and is the first to go. */
    private final Map<K, Partial> partials = new LinkedHashMap<>();

    private long bytes;

    /** How much has arrived of the frame at this index. */
    public int received(K run, long index) {
        Partial partial = partials.get(run);
        return partial != null && partial.index() == index ? partial.bytes().size() : 0;
    }

    /** Adds a fragment that starts within what is {@link #received}. Returns the frame once it is whole. */
    public Message.@Nullable Frame add(K run, long index, Fragment fragment) {
        Partial partial = partials.remove(run);
        bytes -= partial == null ? 0 : partial.cost();
        if (partial == null
                || partial.index() != index
                || partial.stream() != fragment.stream()
                || partial.frameLength() != fragment.frameLength()) {
            partial = new Partial(index, fragment.stream(), fragment.frameLength(), new ByteArrayOutputStream());
        }
        int known = partial.bytes().size() - fragment.offset();
        if (known >= 0 && known < fragment.bytes().length) {
            partial.bytes().write(fragment.bytes(), known, fragment.bytes().length - known);
        }
        if (partial.bytes().size() == partial.frameLength()) {
            return new Message.Frame(partial.stream(), partial.bytes().toByteArray());
        }
        partials.put(run, partial);
        bytes += partial.cost();
        for (Iterator<Partial> oldest = partials.values().iterator(); bytes > MAX_BYTES; oldest.remove()) {
            bytes -= oldest.next().cost();
        }
        return null;
    }
}
